// Turns fixes into suggestions. GitHub applies each suggestion alone, as one run of lines, so each must be whole.
import { printable } from '../report/printable.js';
import { linesOf, sharedEnds } from '../report/replacements.js';
import type { ChangesAlone } from '../rewrite/alone.js';
import type { AppliedFix, FileChange, Outcome } from '../rewrite/outcome.js';
import type { Subsets } from './offer.js';
import { overlap, type FileDiff, type LineSpan } from './pull-diff.js';

// A longer one hides the fix among lines that stay, and is outdated by any edit to them.
const MAX_LINES = 30;
const MAX_CHARACTERS = 20_000;

interface Place extends LineSpan {
  readonly path: string;
}

interface Group extends Place {
  readonly fixes: readonly AppliedFix[];
}

interface Block extends Place {
  /** What takes the place of the span, with line ends. */
  readonly lines: readonly string[];
}

export interface Suggestion extends Block, Group {}

export interface Listed extends AppliedFix {
  /** Why it is no suggestion. */
  readonly why: string;
}

export interface Planning {
  readonly diffs: ReadonlyMap<string, FileDiff>;
  readonly changesOf: ChangesAlone;
  readonly subsets: Subsets;
  readonly most: number;
}

/** The one run of lines that makes these changes, or why there is none. */
function blockOf(changes: readonly FileChange[], { diffs }: Planning): Block | string {
  const [change, another] = changes;
  if (!change) return 'it needs another fix first';
  if (another) return 'it also edits another file';
  const [before, after] = [linesOf(change.before), linesOf(change.after)];
  let { head, tail } = sharedEnds(before, after);
  // A suggestion cannot insert without replacing a line.
  if (head + tail === before.length) [head, tail] = head > 0 ? [head - 1, tail] : [head, tail - 1];
  const [first, last] = [head + 1, before.length - tail];
  const lines = after.slice(head, after.length - tail);
  if (!diffs.get(change.path)?.hunks.some((hunk) => hunk.first <= first && last <= hunk.last)) {
    return 'it also edits lines outside this part of the diff';
  }
  if (last - first >= MAX_LINES || lines.join('').length > MAX_CHARACTERS) return 'its edits lie too far apart';
  const isPlain = (line: string): boolean => printable(line) === line && !line.includes('\uFEFF');
  if (!lines.every((line) => isPlain(line.replace(/\r?\n$/, '')))) return 'its lines hold bytes that a comment cannot';
  return { path: change.path, first, last, lines };
}

const meet = (a: Place, b: Place): boolean => a.path === b.path && overlap(a, b);

/** Fixes that share a line go together, since accepting one suggestion outdates any other on its lines. */
async function groupsOf(fixes: readonly AppliedFix[], planning: Planning, listed: Listed[]): Promise<Group[]> {
  const singles: Group[] = [];
  for (const fix of fixes) {
    const changes = await planning.changesOf(fix.id);
    // One that needs another fix first may find it on its own line.
    const place = changes.length > 0 ? blockOf(changes, planning) : { path: fix.path, first: fix.line, last: fix.line };
    if (typeof place === 'string') listed.push({ ...fix, why: place });
    else singles.push({ ...place, fixes: [fix] });
  }
  let groups: Group[] = [];
  for (const single of singles.sort((a, b) => a.last - a.first - (b.last - b.first))) {
    const members = [...groups.filter((group) => meet(group, single)), single];
    const first = Math.min(...members.map((member) => member.first));
    const last = Math.max(...members.map((member) => member.last));
    const merged = { path: single.path, first, last, fixes: members.flatMap((member) => member.fixes) };
    if (last - first < MAX_LINES) groups = [...groups.filter((group) => !members.includes(group)), merged];
    else listed.push(...single.fixes.map((fix) => ({ ...fix, why: 'its edits lie among those of other suggestions' })));
  }
  return groups.sort((a, b) => (a.path === b.path ? a.first - b.first : a.path < b.path ? -1 : 1));
}

/** Whether accepting all the blocks gives what solfix itself makes of all their fixes. */
function addUpTo(blocks: readonly Block[], { changes }: Outcome): boolean {
  return blocks.every(({ path }) => {
    const change = changes.find((candidate) => candidate.path === path);
    const lines = linesOf(change?.before ?? '');
    const own = blocks.filter((block) => block.path === path).sort((a, b) => b.first - a.first);
    for (const block of own) lines.splice(block.first - 1, block.last - block.first + 1, ...block.lines);
    return lines.join('') === change?.after;
  });
}

async function suggestionFor(
  group: Group,
  earlier: readonly Suggestion[],
  planning: Planning,
): Promise<Suggestion | string> {
  const { subsets, most } = planning;
  if (earlier.length >= most) return 'the review has its limit of suggestions';
  const alone = await subsets.make(group.fixes);
  const block = blockOf(alone.changes, planning);
  if (typeof block === 'string') return block;
  const suggestion = { ...block, fixes: alone.fixes };
  // Two that are each sound can clash, as when both declare a variable of one name.
  const all = [...earlier.filter(({ path }) => path === block.path), suggestion];
  const isApart = !earlier.some((other) => meet(other, block));
  if (all.length > 1 && !(isApart && addUpTo(all, await subsets.make(all.flatMap(({ fixes }) => fixes))))) {
    return 'it would clash with another suggestion';
  }
  return (await subsets.compiles(alone)) ? suggestion : 'it does not compile without other fixes';
}

export async function planSuggestions(
  fixes: readonly AppliedFix[],
  planning: Planning,
): Promise<{ suggestions: Suggestion[]; listed: Listed[] }> {
  const listed: Listed[] = [];
  const suggestions: Suggestion[] = [];
  const leave = (left: readonly AppliedFix[], why: string): number =>
    listed.push(...left.map((fix) => ({ ...fix, why })));
  for (const group of await groupsOf(fixes, planning, listed)) {
    const found = await suggestionFor(group, suggestions, planning);
    if (typeof found === 'string') leave(group.fixes, found);
    else {
      suggestions.push(found);
      leave(
        group.fixes.filter(({ id }) => !found.fixes.some((fix) => fix.id === id)),
        'it needs another fix first',
      );
    }
  }
  const { subsets } = planning;
  while (
    suggestions.length > 1 &&
    !(await subsets.compiles(await subsets.make(suggestions.flatMap((it) => it.fixes))))
  ) {
    leave(suggestions.pop()?.fixes ?? [], 'the suggestions would not compile together with it');
  }
  return { suggestions, listed };
}
