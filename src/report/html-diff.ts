// The diff of the HTML report, each hunk under the fixes that made it.
import type { StructuredPatchHunk } from 'diff';
import type { Entry, FileChange } from '../rewrite/outcome.js';
import { hunksOf } from './diff.js';
import { markup, prose, type Html } from './html-text.js';
import { count } from './wording.js';

const BADGES: Record<string, string> = { executed: 'good', 'compiled only': 'warn' };
const LINES: Record<string, string> = { '+': 'added', '-': 'removed' };

export function fileDiff(change: FileChange, fixes: readonly Entry[], evidenceOf: (fix: Entry) => string): Html {
  const plain = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const hunks = hunksOf(plain(change.before), plain(change.after));
  const own = fixes.filter(({ file }) => file === change.file);
  const hunkOf = ({ line }: Entry): StructuredPatchHunk | undefined =>
    hunks.find(({ oldStart, oldLines }) => line < oldStart + oldLines) ?? hunks.at(-1);
  const homes = own.map(hunkOf);
  const parts = hunks.map((hunk) => {
    const items = own
      .filter((_, index) => homes[index] === hunk)
      .map((fix) => {
        const evidence = evidenceOf(fix);
        const badge = markup`<span class="badge ${BADGES[evidence] ?? 'dim'}">${evidence}</span>`;
        return markup`<li>${badge}<code>${fix.transform}</code> <span class="dim">line ${fix.line}:</span> ${prose(fix.message)}</li>`;
      });
    return [items.length > 0 && markup`<ul class="fixes">${items}</ul>`, hunkTable(hunk)];
  });
  const tally = own.length > 0 && markup`<small>${count(own.length, 'fix', 'fixes')}</small>`;
  return markup`<details open><summary>${change.file}${tally}</summary>${parts}</details>\n`;
}

function hunkTable({ oldStart, newStart, lines }: StructuredPatchHunk): Html {
  let [oldLine, newLine] = [oldStart, newStart];
  const rows = lines
    .filter((line) => !line.startsWith('\\'))
    .map((line) => {
      const numbers = [!line.startsWith('+') && oldLine++, !line.startsWith('-') && newLine++];
      const cells = numbers.map((number) => markup`<td class="number">${number}</td>`);
      return markup`<tr class="${LINES[line.charAt(0)]}">${cells}<td>${line}</td></tr>\n`;
    });
  return markup`<table class="diff">${rows}</table>`;
}
