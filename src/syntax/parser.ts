// Runs @solidity-parser/parser on our tokens, with our predictions. It exports no hook for either, so a private copy of
// its bundle is loaded that also hands over its classes; the copy that others `require` stays as it is.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type * as Published from '@solidity-parser/parser';
import { Memo } from './memo.js';
import { words } from './outline/cursor.js';
import { Predictor } from './predictions.js';
import { SourceError } from './text.js';
import type { Token } from './tokens.js';

interface Lexeme {
  readonly type: number;
  readonly text: string;
}

/** `start`, `stop` and `column` all hold the index of our token. */
type ParserToken = Lexeme & Record<'channel' | 'start' | 'stop' | 'line' | 'column' | 'tokenIndex', number>;

interface Lexer {
  nextToken: (this: Lexer) => ParserToken;
}

interface Simulator {
  adaptivePredict: (this: Simulator, input: { LT(ahead: 1): ParserToken }, fork: number, context: unknown) => number;
}

interface Parser {
  _interp: Simulator;
  _errHandler: { sync: () => void };
  getPrecedence(): number;
  sourceUnit: (this: Parser) => unknown;
}

interface Builder {
  _range(context: unknown): [number, number];
  _addMeta: (this: Builder, node: { range?: [number, number] }, context: unknown) => unknown;
}

type Bundle = typeof Published & {
  readonly SolidityLexer: { prototype: Lexer };
  readonly SolidityParser: Record<'Identifier' | 'StringLiteralFragment' | 'EOF', number> & {
    prototype: Parser;
    /** Each keyword and symbol in quotes, at the index of its type. */
    literalNames: (string | null)[];
  };
  readonly ASTBuilder: { prototype: Builder };
};

/** The keywords that share a token type with others, and so are not among the parser's `literalNames`. */
const OTHER_KEYWORDS = words(
  'true false wei gwei szabo finney ether seconds minutes hours days weeks years after alias apply auto copyof define ' +
    'final hex implements in inline macro match mutable null of partial promise reference relocatable sealed sizeof ' +
    'static supports typedef typeof',
);
const SIZED_TYPE = /^(u?int|bytes|u?fixed)[\dx]*$/;

let loaded: Bundle | undefined;
/** Stands in for the lexer, which it is given. */
let supply: (lexNext: () => ParserToken) => ParserToken;
const fixedLexemes = new Map<string, Lexeme[]>();
let predictor: Predictor | undefined;
/** What the parser's own lexer makes of a token's text: nearly always one lexeme. */
export const lexemes = new Memo<Lexeme[]>();

function load(): Bundle {
  const require = createRequire(import.meta.url);
  const filename = require.resolve('@solidity-parser/parser');
  const handOver = 'return { ...module.exports, SolidityLexer, SolidityParser, ASTBuilder };';
  const source = `${readFileSync(filename, 'utf8')}\n${handOver}`;
  const run = compileFunction(source, ['module', 'require', '__filename'], { filename });
  const bundle = (run as (...values: unknown[]) => Bundle)({}, require, filename);

  const { nextToken } = bundle.SolidityLexer.prototype;
  bundle.SolidityLexer.prototype.nextToken = function () {
    return supply(() => nextToken.call(this));
  };
  const { sourceUnit } = bundle.SolidityParser.prototype;
  bundle.SolidityParser.prototype.sourceUnit = function () {
    const simulate = this._interp.adaptivePredict;
    this._interp.adaptivePredict = (input, fork, context) =>
      predictor?.predict(fork, input.LT(1).start, this.getPrecedence()) ??
      simulate.call(this._interp, input, fork, context);
    // This check ahead of each fork serves only to word a fault, which is left to the unaided run.
    if (predictor) this._errHandler.sync = () => undefined;
    return sourceUnit.call(this);
  };
  // The original copies each node, which takes as long as the rest of building it.
  bundle.ASTBuilder.prototype._addMeta = function (node, context) {
    node.range = this._range(context);
    return node;
  };
  bundle.SolidityParser.literalNames.forEach((name, type) => {
    const text = name?.slice(1, -1);
    if (text) fixedLexemes.set(text, [{ type, text }]);
  });
  return bundle;
}

/** The lexer is slow to warm up, and most tokens are plain to see: a symbol, a keyword, a name or a simple string. */
function plainLexemes({ SolidityParser }: Bundle, { kind, text }: Token): Lexeme[] | undefined {
  const fixed = fixedLexemes.get(text);
  if (fixed) return fixed;
  const isName = kind === 'word' && !OTHER_KEYWORDS.has(text) && !SIZED_TYPE.test(text);
  if (isName) return [{ type: SolidityParser.Identifier, text }];
  return /^"[^"\\]*"$/.test(text) ? [{ type: SolidityParser.StringLiteralFragment, text }] : undefined;
}

function lex(bundle: Bundle, text: string): Lexeme[] {
  const known = lexemes.get(text);
  if (known) return known;
  const found: Lexeme[] = [];
  supply = (lexNext) => {
    const token = lexNext();
    if (token.type !== bundle.SolidityParser.EOF) found.push({ type: token.type, text: token.text });
    return token;
  };
  bundle.tokenize(text);
  return lexemes.set(text, found);
}

function tokenAt(index: number, { type, text }: Lexeme): ParserToken {
  return { type, text, channel: 0, start: index, stop: index, line: 1, column: index, tokenIndex: -1 };
}

/** The parser's tree of a source unit. Its ranges are indexes into `tokens`, both inclusive. */
export function runParser(tokens: readonly Token[], isAided = true): unknown {
  const bundle = (loaded ??= load());
  const { Identifier, EOF } = bundle.SolidityParser;
  const stream: ParserToken[] = [];
  tokens.forEach((token, index) => {
    const plain = isAided ? plainLexemes(bundle, token) : undefined;
    for (const lexeme of plain ?? lex(bundle, token.text)) stream.push(tokenAt(index, lexeme));
  });
  let next = 0;
  supply = () => stream[next++] ?? tokenAt(tokens.length, { type: EOF, text: '<EOF>' });
  const isPlainName = (index: number): boolean => stream[index]?.type === Identifier;
  predictor = isAided && stream.length === tokens.length ? new Predictor(tokens, isPlainName) : undefined;
  try {
    return bundle.parse('', { range: true });
  } catch (error) {
    if ((error as Error).name === 'RangeError') throw error;
    if (predictor) return runParser(tokens, false);
    const fault = error instanceof bundle.ParserError ? error.errors[0] : undefined;
    const detail = fault ? `: ${fault.message.split(' expecting {')[0]}` : '';
    const token = tokens[fault?.column ?? 0] ?? tokens.at(-1);
    throw new SourceError(`the parser cannot read this code${detail}`, token?.start ?? 0);
  }
}
