// A file's change as replacements in its original text.
import { diffOfLines } from '../syntax/line-diff.js';
import type { Range } from '../syntax/text.js';

export interface Replacement extends Range {
  readonly text: string;
}

/** Lines as git counts them, each with its line end. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** How many items two lists share at their start, and then at their end. */
export function sharedEnds(a: readonly string[], b: readonly string[]): { head: number; tail: number } {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return { head, tail };
}

/** One for each run of changed lines, less the words that stay at either end of it. */
export function replacementsIn({ before, after }: { before: string; after: string }): Replacement[] {
  const runs: { start: number; old: string; text: string }[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffOfLines(linesOf(before), linesOf(after))) {
    const text = value.join('');
    const last = runs.at(-1);
    if (added || removed) {
      const run = last && last.start + last.old.length === offset ? last : { start: offset, old: '', text: '' };
      if (run !== last) runs.push(run);
      run[added ? 'text' : 'old'] += text;
    }
    if (!added) offset += text.length;
  }
  return runs.map(({ start, old, text }) => {
    const words = (part: string): string[] => part.match(/\r\n|\w+|./gsu) ?? [];
    const [was, is] = [words(old), words(text)];
    const { head, tail } = sharedEnds(was, is);
    const endOf = (count: number): number => start + was.slice(0, count).join('').length;
    return { start: endOf(head), end: endOf(was.length - tail), text: is.slice(head, is.length - tail).join('') };
  });
}
