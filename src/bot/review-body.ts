// The words of a review.
import { blocks, code, fenced, list, prose, table } from '../report/markdown-text.js';
import { evidenceIn, placeOf } from '../report/markdown.js';
import { EFFECT_NOTES } from '../report/summary.js';
import { count } from '../report/wording.js';
import { byPosition, type AppliedFix } from '../rewrite/outcome.js';
import type { Verification } from '../verify/verification.js';
import type { ReviewComment } from './github.js';
import { howToTurnOff } from './pull-body.js';
import type { Listed, Suggestion } from './suggestions.js';

function describeFix({ message, effect }: AppliedFix): string {
  return prose(message) + (effect === 'none' ? '' : ` (${EFFECT_NOTES[effect]})`);
}

export function commentFor(suggestion: Suggestion, path: string, verification: Verification): ReviewComment {
  const { first, last, lines, fixes } = suggestion;
  const evidenceOf = evidenceIn(verification);
  const note = (fix: AppliedFix): string => (verification.mode === 'execute' ? `; ${evidenceOf(fix)}` : '');
  const body = blocks(
    list(fixes.map((fix) => `${code(fix.transform)}: ${describeFix(fix)}${note(fix)}`)),
    // An empty block deletes the lines, and one with an empty line would leave that.
    lines.length > 0 ? fenced(lines.join(''), 'suggestion') : '```suggestion\n```',
  );
  return { path, body, line: last, side: 'RIGHT', ...(first < last && { start_line: first, start_side: 'RIGHT' }) };
}

export function describeReview(suggestions: readonly Suggestion[], listed: readonly Listed[]): string {
  const all = [...suggestions.flatMap(({ fixes }) => fixes), ...listed];
  const rows = listed.toSorted(byPosition).map((fix) => [placeOf(fix), code(fix.transform), describeFix(fix), fix.why]);
  const these = listed.length < all.length ? `The other ${count(listed.length, 'fix', 'fixes')}` : 'They';
  return blocks(
    `solfix found **${count(all.length, 'gas fix', 'gas fixes')}** on the lines that this pull request adds.`,
    suggestions.length > 0
      ? `${count(suggestions.length, 'suggestion')} below: each compiles when accepted alone.`
      : '',
    rows.length > 0 ? `${these} can be made with \`solfix --write\`:` : '',
    table(['Place', 'Transform', 'Fix', 'Why it is not a suggestion'], rows),
    howToTurnOff(all[0]?.transform ?? 'ID').join(' '),
  );
}
