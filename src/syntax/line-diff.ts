// Myers' algorithm takes time in the square of the number of changes, so a text with many is split where both versions
// share a line that occurs once in each.
import type { ArrayChange } from 'diff';
import { diffArrays } from 'diff/lib/diff/array.js';

const MAX_CHANGES_AT_ONCE = 300;

function uniqueLines(lines: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  lines.forEach((line, index) => places.set(line, places.has(line) ? -1 : index));
  return new Map([...places].filter(([, index]) => index >= 0));
}

/** The runs of kept, removed and added lines. Two runs in a row may be of one kind. */
export function diffOfLines(before: string[], after: string[]): ArrayChange<string>[] {
  const direct = diffArrays(before, after, { maxEditLength: MAX_CHANGES_AT_ONCE });
  if (direct) return direct;
  const inAfter = uniqueLines(after);
  const shared = [...uniqueLines(before)].filter(([line]) => inAfter.has(line));
  const [line, cut] = shared[shared.length >> 1] ?? [];
  if (line === undefined || cut === undefined) return diffArrays(before, after);
  const other = inAfter.get(line) ?? 0;
  return [
    ...diffOfLines(before.slice(0, cut), after.slice(0, other)),
    { value: [line], count: 1, added: false, removed: false },
    ...diffOfLines(before.slice(cut + 1), after.slice(other + 1)),
  ];
}
