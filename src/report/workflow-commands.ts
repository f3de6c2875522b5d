// `--report github`: annotations, as the commands that a GitHub Actions runner reads from a step's output.
import type { Problem } from '../project/problem.js';
import { printable } from './printable.js';
import type { Report } from './report.js';

type Level = 'error' | 'warning' | 'notice';

/** A runner obeys `::` at the start of a line, and `##[` anywhere in one. This breaks both with a zero-width space. */
export function withoutCommands(text: string): string {
  return text.replace(/^([\s\u0085]*:)(?=:)|#(?=#\[)/gm, '$&\u200b');
}

function data(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

/** A file's name is kept exact, since GitHub looks for it. */
function property(text: string): string {
  return text.replace(/[%\r\n:,]/g, (character) => encodeURIComponent(character));
}

export function command(level: Level, message: string, properties: Record<string, string | number> = {}): string {
  const list = Object.entries(properties).map(([name, value]) => `${name}=${property(String(value))}`);
  return `::${level} ${list.join(',')}::${data(message)}\n`;
}

/** `fromTop` turns a report's file name into the repository's. */
export function annotations({ fixes, advice, errors, warnings }: Report, fromTop: (file: string) => string): string {
  const annotate = (level: Level, title: string, { file, line, column, message }: Problem): string =>
    command(level, message, { file: fromTop(file), line, col: column, title });
  return [
    ...errors.map((error) => annotate('error', 'solfix', error)),
    ...fixes.map((fix) => annotate('warning', `solfix ${fix.transform}`, fix)),
    ...warnings.map((warning) => annotate('notice', 'solfix', warning)),
    ...advice.map((entry) => annotate('notice', `solfix ${entry.rule}`, entry)),
  ].join('');
}
