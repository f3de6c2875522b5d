// Limits far above real code, so that a runaway input gets a quick refusal in place of a hang or a crash.
import { SourceError } from './text.js';
import type { Token } from './tokens.js';

const MAX_FILE_MEBIBYTES = 8;
const MAX_NESTING = 100;
export const MAX_SECONDS_PER_FILE = 60;

export function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_MEBIBYTES * 2 ** 20) {
    throw new SourceError(`the file is larger than the limit of ${MAX_FILE_MEBIBYTES} MiB; split it or exclude it`, 0);
  }
}

export function checkNesting(tokens: readonly Token[]): void {
  let depth = 0;
  for (const { text, start } of tokens) {
    if (text === ')' || text === ']' || text === '}') depth--;
    else if ((text === '(' || text === '[' || text === '{') && ++depth > MAX_NESTING) {
      throw new SourceError(`brackets are nested deeper than the limit of ${MAX_NESTING}`, start);
    }
  }
}
