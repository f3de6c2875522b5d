import { structuredPatch } from 'diff';
import type { FileChange } from '../rewrite/outcome.js';

/** A name as git writes it. Both git and patch need the tab to find the end of a name with a space. */
function header(name: string): string {
  // eslint-disable-next-line no-control-regex -- control characters are what has to be escaped
  const escaped = name.replace(/["\\\x00-\x1f\x7f]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped !== name ? `"${escaped}"` : name.includes(' ') ? `${name}\t` : name;
}

/** The unified diff of one file, for `git apply` and `patch -p1`. */
export function diffOf({ file, before, after }: Omit<FileChange, 'path'>): string {
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 3 });
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return lines.length === 0
    ? ''
    : [`--- ${header(`a/${file}`)}`, `+++ ${header(`b/${file}`)}`, ...lines, ''].join('\n');
}
