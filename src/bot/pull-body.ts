// What the bot writes on its own pull request.
import { fitted } from '../report/markdown-fit.js';
import { blocks, code, list, prose, section, text } from '../report/markdown-text.js';
import * as markdown from '../report/markdown.js';
import { EFFECT_NOTES } from '../report/summary.js';
import { count, groupBy } from '../report/wording.js';
import type { AppliedFix } from '../rewrite/outcome.js';
import { BODY_LIMIT } from './github.js';
import { markerLine, type Marker } from './markers.js';
import type { Offer } from './offer.js';

/** A post with its marker, within GitHub's limit. */
export function withMarker(marker: Marker, body: string): string {
  const line = markerLine(marker);
  return blocks(line, fitted(body, BODY_LIMIT - Buffer.byteLength(line) - 1024));
}

export function howToTurnOff(transform: string): string[] {
  return [
    `To turn a transform off, put ${code(`{ "skip": ["${transform}"] }`)} in \`solfix.config.json\`.`,
    `To keep one place as it is, put ${code(`// solfix-disable-next-line ${transform}`)} above it.`,
  ];
}

function effectsSection(fixes: readonly AppliedFix[]): string {
  const noticeable = fixes.filter(({ effect }) => effect !== 'none');
  const groups = [...groupBy(noticeable, ({ transform }) => transform)].map(([id, own]) => {
    const messages = [...new Set(own.map(({ message }) => message))];
    return blocks(`${code(id)} ${EFFECT_NOTES[own[0]?.effect ?? 'none']}:`, list(messages.map(prose)));
  });
  return section('What callers can notice', blocks(...groups));
}

export function describeOffer({ fixes, changes, skipped, errors, warnings, verification }: Offer): string {
  const { contracts } = verification;
  const problems = [...errors, ...warnings].map((it) => `${markdown.placeOf(it)}: ${text(it.message)}`);
  return blocks(
    `**${count(fixes.length, 'gas fix', 'gas fixes')} in ${count(changes.length, 'file')}.** ${markdown.headline(contracts)}`,
    effectsSection(fixes),
    section('Warnings', list(problems)),
    markdown.gasSection(contracts),
    markdown.sizeSection(contracts),
    markdown.verificationSection(verification),
    markdown.fixesSection(fixes, verification),
    section('What was left', markdown.skippedSection(skipped)),
    section(
      'Steering solfix',
      list([
        ...howToTurnOff(fixes[0]?.transform ?? 'ID'),
        'Close this pull request, and these fixes are not offered again.',
        'solfix rebuilds this branch when the base moves. Commit to it, and solfix leaves it alone.',
      ]),
    ),
  );
}

export const WITHDRAWN = 'solfix closed this pull request, since it has nothing left to fix on the base branch.';

export const PAUSED =
  'This branch has commits that solfix did not make, so solfix has stopped updating it and the description above. ' +
  'It starts again once the pull request is merged, or those commits are taken off the branch.';
