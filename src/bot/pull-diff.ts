// The lines of a pull request's diff, on the side of its head.
import type { PullFile } from './github.js';

/** 1-based, and both ends count. */
export interface LineSpan {
  readonly first: number;
  readonly last: number;
}

export interface FileDiff {
  readonly added: ReadonlySet<number>;
  /** A comment must lie within one of these. They take in the unchanged lines around the changes. */
  readonly hunks: readonly LineSpan[];
}

export function diffOfFile({ patch = '' }: PullFile): FileDiff {
  const added = new Set<number>();
  const hunks: LineSpan[] = [];
  let line = 0;
  for (const row of patch.split('\n')) {
    const [, start, length = '1'] = /^@@ -\d+(?:,\d+)? \+(\d+)(?:,(\d+))? @@/.exec(row) ?? [];
    if (start !== undefined) {
      line = Number(start);
      hunks.push({ first: line, last: line + Number(length) - 1 });
    } else if (row.startsWith('+')) added.add(line++);
    else if (row.startsWith(' ')) line++;
  }
  return { added, hunks };
}

export function overlap(a: LineSpan, b: LineSpan): boolean {
  return a.first <= b.last && b.first <= a.last;
}
