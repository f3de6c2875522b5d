// The parser's own tokenizer drops a character that it does not know and prints to the console, so it can neither
// locate a fault nor be used from a library.
import { SourceError, type Range } from './text.js';

export interface Token extends Range {
  readonly kind: 'word' | 'number' | 'string' | 'symbol' | 'comment';
  readonly text: string;
}

export interface Lexed {
  readonly tokens: Token[];
  readonly comments: Token[];
}

const PATTERNS = {
  comment: /\/\/[^\r\n]*|\/\*[^]*?\*\//,
  string: /(?:hex|unicode)?(?:"[^"\\\r\n]*(?:\\(?:\r\n|[^])[^"\\\r\n]*)*"|'[^'\\\r\n]*(?:\\(?:\r\n|[^])[^'\\\r\n]*)*')/,
  word: /[A-Za-z_$][\w$]*/,
  number: /0[xX][\da-fA-F_]+|(?:\d[\d_]*(?:\.\d[\d_]*)*|\.\d[\d_]*)(?:[eE]-?\d[\d_]*)?/,
  symbol: /<<=?|>>=?|\*\*|\+\+|--|&&|\|\||=>|->|:=|=:|[-+*/%&|^<>=!]=|\/(?!\*)|[-+*%&|^<>=!~?:;,.(){}[\]]/,
};
const KINDS = Object.keys(PATTERNS) as Token['kind'][];
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind].source})`).join('|'), 'y');
const SPACE = /^\uFEFF?[ \t\r\n\f]*|[ \t\r\n\f]*/y;

/** Splits Solidity text into tokens and comments. Throws a `SourceError` at the first character that fits neither. */
export function tokenize(text: string): Lexed {
  const lexed: Lexed = { tokens: [], comments: [] };
  for (let start = skipSpace(text, 0); start < text.length; start = skipSpace(text, TOKEN.lastIndex)) {
    if (text.startsWith('<<<<<<<', start)) throw new SourceError('the file has an unresolved merge conflict', start);
    TOKEN.lastIndex = start;
    const match = TOKEN.exec(text);
    if (!match) throw new SourceError(describeFault(text, start), start);
    const kind = KINDS[match.indexOf(match[0], 1) - 1] ?? 'symbol';
    (kind === 'comment' ? lexed.comments : lexed.tokens).push({ kind, text: match[0], start, end: TOKEN.lastIndex });
  }
  return lexed;
}

function skipSpace(text: string, offset: number): number {
  SPACE.lastIndex = offset;
  SPACE.test(text);
  return SPACE.lastIndex;
}

function describeFault(text: string, offset: number): string {
  if (text.startsWith('/*', offset)) return 'this comment is never closed';
  if (text[offset] === '"' || text[offset] === "'") return 'this string is never closed';
  const code = text.codePointAt(offset) ?? 0;
  const isPrintable = code > 0x20 && code < 0x7f;
  const name = isPrintable ? `'${text.charAt(offset)}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return `unexpected character ${name}`;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' };

/** The bytes that a string or hex token stands for. */
export function bytesOfString(token: Token): Buffer {
  const inner = token.text.slice(token.text.search(/["']/) + 1, -1);
  if (token.text.startsWith('hex')) return Buffer.from(inner.replaceAll('_', ''), 'hex');
  if (!inner.includes('\\')) return Buffer.from(inner);
  const pieces = inner.split(/(\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\\r\n|\\[^])/);
  return Buffer.concat(pieces.map((piece, index) => (index % 2 ? unescape(piece.slice(1)) : Buffer.from(piece))));
}

function unescape(escape: string): Buffer {
  if (escape.startsWith('\r') || escape === '\n') return Buffer.alloc(0);
  if (escape.length === 1) return Buffer.from(ESCAPES[escape] ?? escape);
  const code = parseInt(escape.slice(1), 16);
  return escape.startsWith('x') ? Buffer.of(code) : Buffer.from(String.fromCharCode(code));
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** The index of the token that closes a bracket. */
export function closerOf(tokens: readonly Token[], opener: number): number {
  const open = tokens[opener]?.text ?? '';
  let index = opener;
  for (let depth = 0; index < tokens.length; index++) {
    const text = tokens[index]?.text;
    if (text === open) depth++;
    else if (text === CLOSERS[open] && --depth === 0) break;
  }
  return index;
}
