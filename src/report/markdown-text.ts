// GitHub-flavoured Markdown in which text from a project stays text: no markup, link, mention or issue reference.
import { printable, printableLines } from './printable.js';

const ZERO_WIDTH_SPACE = '&#8203;';

/** Untrusted text, for a paragraph, a list item or a table cell. */
export function text(raw: string): string {
  // GitHub finds mentions, references, links and emoji after it has undone the escapes, so each is split as well.
  return escaped(raw).replace(/@|(?<!&)#(?=\d)|:(?=\S)|\bwww(?=\.)|\bGH(?=-\d)/gi, `$&${ZERO_WIDTH_SPACE}`);
}

function escaped(raw: string): string {
  return printable(raw)
    .trim()
    .replace(/[\\`*_[\]#~!$]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/[&<>|]/g, (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[character] ?? '&#124;');
}

/** Untrusted text as inline code, in which GitHub looks for no mentions. It is safe in a table cell. */
export function code(raw: string): string {
  return /[`|]/.test(raw) || !raw.trim() ? `<code>${text(raw)}</code>` : `\`${printable(raw)}\``;
}

/** A message of solfix's, which quotes code between backticks. Those quotes become code, and the rest stays text. */
export function prose(raw: string): string {
  const parts = raw.split(/(?<=^| )`([^`]+)`(?=$|[ ,;])/).map((part, index) => {
    if (index % 2 === 1) return code(part);
    return part.trim()
      ? `${part.startsWith(' ') ? ' ' : ''}${text(part)}${part.endsWith(' ') ? ' ' : ''}`
      : part && ' ';
  });
  return parts.join('').trim();
}

/** Untrusted lines as a code block, with a fence that they cannot close. */
export function fenced(raw: string, language = ''): string {
  const longest = (raw.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return [fence + language, ...printableLines(raw.replace(/\r?\n$/, '')), fence].join('\n');
}

/** Cells are Markdown already. The first `textColumns` are set left, and the rest, being figures, right. */
export function table(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  textColumns = heading.length,
): string {
  if (rows.length === 0) return '';
  const rule = heading.map((_, column) => (column < textColumns ? '---' : '--:'));
  return [heading, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function list(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join('\n');
}

/** Joins those blocks that are not empty. */
export function blocks(...parts: readonly string[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Nothing if `body` is empty. */
export function section(title: string, body: string): string {
  return body && blocks(`### ${title}`, body);
}

/** A section that is folded away. `summary` is plain words of solfix's own. Nothing if `body` is empty. */
export function details(summary: string, body: string): string {
  return body && blocks(`<details><summary>${summary}</summary>`, body, '</details>');
}
