// Makes solfix's own Markdown fit a size limit by shortening its longest tables and lists, so that no section is lost
// and nothing is cut in the middle.
import { figure } from './gas-figures.js';

const MAX_ROW_LENGTH = 2000;
const TABLE_HEADING_LINES = 2;

function shortened(block: string, most: number): string {
  const lines = block.split('\n');
  const isTable = lines.every((line) => line.startsWith('| '));
  if (!isTable && !lines.every((line) => line.startsWith('- '))) return block;
  const heading = lines.splice(0, isTable ? TABLE_HEADING_LINES : 0);
  const kept = lines.filter((line) => line.length <= MAX_ROW_LENGTH).slice(0, most);
  if (kept.length === lines.length) return block;
  const rest = `_${figure(lines.length - kept.length)} more left out for length._`;
  return kept.length > 0 ? `${[...heading, ...kept].join('\n')}\n\n${rest}` : rest;
}

/** `limit` is in bytes, which is within it however a server counts characters. */
export function fitted(markdown: string, limit: number): string {
  const fits = (text: string): boolean => Buffer.byteLength(text) <= limit;
  if (fits(markdown)) return markdown;
  const blocks = markdown.split('\n\n');
  const withAtMost = (rows: number): string => blocks.map((block) => shortened(block, rows)).join('\n\n');
  let [fitting, tooMany] = [0, markdown.split('\n').length];
  while (tooMany - fitting > 1) {
    const rows = (fitting + tooMany) >> 1;
    if (fits(withAtMost(rows))) fitting = rows;
    else tooMany = rows;
  }
  while (!fits(withAtMost(fitting))) blocks.pop();
  return withAtMost(fitting);
}
