import { createRequire } from 'node:module';
import type * as Parser from '@solidity-parser/parser';
import { mend, type Raw, type TokenSource } from './mend.js';
import { countLeading, SourceError, type Range } from './text.js';
import type { Token } from './tokens.js';

const require = createRequire(import.meta.url);

// The parser is given tokens, not text, so its results serve any later pass in which those tokens only moved.
const parsed = new Map<string, unknown>();
const MAX_CACHED = 20_000;

/**
 * Parses a list of tokens, which need not be adjacent in their file, into a mended tree with the file's offsets.
 * `prefix` comes before them, and makes a source unit of a fragment.
 */
export function parseTokens(tokens: readonly Token[], file: Omit<TokenSource, 'rangeOf'>, prefix = ''): Raw {
  const offsets: number[] = [];
  let input = prefix;
  for (const token of tokens) {
    offsets.push(input.length);
    input += `${token.text} `;
  }
  const tokenAt = (offset: number): Token | undefined =>
    tokens[Math.max(0, countLeading(offsets, (start) => start <= offset) - 1)];
  const rangeOf = ([first, last]: [number, number]): Range => ({
    start: tokenAt(first)?.start ?? 0,
    end: tokenAt(last)?.end ?? 0,
  });

  let tree = parsed.get(input);
  if (!tree) {
    tree = runParser(input, (offset) => tokenAt(offset)?.start ?? 0);
    if (parsed.size >= MAX_CACHED) parsed.clear();
    parsed.set(input, tree);
  }
  const source = { rangeOf, tokensIn: file.tokensIn.bind(file), textOf: file.textOf.bind(file) };
  return mend(tree, source) as Raw;
}

function runParser(input: string, toFileOffset: (offset: number) => number): unknown {
  const parser = require('@solidity-parser/parser') as typeof Parser;
  try {
    return parser.parse(input, { range: true });
  } catch (error) {
    const fault = error instanceof parser.ParserError ? error.errors[0] : undefined;
    const detail = fault ? `: ${fault.message.split(' expecting {')[0]}` : '';
    throw new SourceError(`the parser cannot read this code${detail}`, toFileOffset(fault?.column ?? 0));
  }
}
