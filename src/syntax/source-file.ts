import { checkNesting } from './limits.js';
import { Memo } from './memo.js';
import type { Raw } from './mend.js';
import type { Block, Callable, ContractDefinition, Node, NodeOf, NodeType, SourceUnit } from './nodes.js';
import type { Directive, SourceFile as ParsedFile } from './nodes.js';
import { outline, type Outline, type TokenSpan } from './outline/index.js';
import { parseTokens } from './parse.js';
import { countLeading, SourceError, TextFile, within, type Range } from './text.js';
import { TokenIndex } from './token-index.js';
import { bytesOfString, tokenize, type Lexed, type Token } from './tokens.js';
import { children, eagerChildren, isCallable, ofType, subtree } from './walk.js';

/** A fault in a file. Since trees are built on demand, any question about a file's tree may throw one. */
export class ParseError extends SourceError {
  constructor(
    readonly path: string,
    message: string,
    offset: number,
  ) {
    super(message, offset);
  }
}

interface Directives {
  readonly imports: Directive[];
  readonly versionPragmas: Directive[];
}

/** By the digest of each text that is known to have no syntax error, which then need not be read until it is asked about. */
export const directives = new Memo<Directives>();

interface Body {
  readonly owner: Callable;
  readonly span: TokenSpan;
  /** The root comes first. */
  nodes?: Node[];
}

class LazyFile extends TextFile implements ParsedFile {
  readonly imports: Directive[];
  readonly versionPragmas: Directive[];
  /** In order, once the declarations are parsed. */
  private readonly bodies: Body[] = [];
  private readonly byType = new Map<string, Node[]>();
  private cachedLexed?: Lexed;
  private cachedOutline?: Outline;
  private cachedDeclarations?: Node[];
  private cachedIndex?: TokenIndex;

  constructor(path: string, text: string, name = path) {
    super(path, text, name);
    const known = directives.get(this.digest) ?? directives.set(this.digest, this.readDirectives());
    // Copies, since a plug-in may change what it is handed.
    this.imports = known.imports.map((directive) => ({ ...directive }));
    this.versionPragmas = known.versionPragmas.map((directive) => ({ ...directive }));
  }

  get tokens(): readonly Token[] {
    return this.lexed.tokens;
  }

  get comments(): readonly Token[] {
    return this.lexed.comments;
  }

  get unit(): SourceUnit {
    return this.declarations()[0] as SourceUnit;
  }

  get contracts(): ContractDefinition[] {
    return [...this.declarationsOfType(['ContractDefinition'])];
  }

  find<T extends NodeType>(type: T | T[], hints?: readonly string[]): NodeOf<T>[] {
    const hits = hints?.flatMap((hint) => this.index.occurrencesOf(hint));
    if (hits?.length === 0) return [];
    const types = typeof type === 'string' ? [type] : type;
    const found = [...this.declarationsOfType(types)];
    for (const body of hits ? this.bodiesAt(hits) : this.bodies) {
      for (const node of this.nodesOf(body)) if (types.includes(node.type as T)) found.push(node as NodeOf<T>);
    }
    return found.sort((a, b) => a.start - b.start);
  }

  has(hints: readonly string[]): boolean {
    return hints.some((hint) => this.index.occurrencesOf(hint).length > 0);
  }

  mentions(word: string): boolean {
    return this.index.has(word);
  }

  tokensIn(range: Range): Token[] {
    return within(this.tokens, range);
  }

  commentsIn(range: Range): Token[] {
    return within(this.comments, range);
  }

  tokenBefore(offset: number): Token | undefined {
    return this.tokens[countLeading(this.tokens, (token) => token.end <= offset) - 1];
  }

  tokenAfter(offset: number): Token | undefined {
    return this.tokens[countLeading(this.tokens, (token) => token.start < offset)];
  }

  commentsBefore(node: Range): Token[] {
    return this.commentsIn({ start: this.tokenBefore(node.start)?.end ?? 0, end: node.start });
  }

  nodesAt(range: Range): Node[] {
    const touches = (node: Range): boolean => node.start <= range.end && range.start <= node.end;
    if (!touches(this.unit)) return [];
    return subtree(this.unit, (node) => {
      const hasMembers = node.type === 'SourceUnit' || node.type === 'ContractDefinition';
      const members = hasMembers ? node.members : node.type === 'Block' ? node.statements : undefined;
      if (!members) return children(node).filter(touches);
      const from = countLeading(members, ({ end }) => end < range.start);
      return members.slice(
        from,
        countLeading(members, ({ start }) => start <= range.end),
      );
    });
  }

  private readDirectives(): Directives {
    this.guarded(() => checkNesting(this.tokens));
    const found: Directives = { imports: [], versionPragmas: [] };
    for (const span of this.outline.directives) {
      const [keyword, ...tokens] = this.tokens.slice(span.first, span.last);
      const path = tokens.find((token) => token.kind === 'string');
      const [name, first] = tokens;
      if (keyword?.text === 'import' && path) {
        found.imports.push({ start: path.start, end: path.end, value: bytesOfString(path).toString() });
      } else if (name?.text === 'solidity' && first) {
        const spaced = tokens.map((token, index) => (tokens[index - 1]?.end === token.start ? '' : ' ') + token.text);
        const value = spaced.slice(1).join('').trim();
        found.versionPragmas.push({ start: first.start, end: (tokens.at(-1) ?? first).end, value });
      }
    }
    return found;
  }

  private guarded<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof SourceError) throw new ParseError(this.path, error.message, error.offset);
      if ((error as Error).name === 'RangeError') throw new ParseError(this.path, 'the code is nested too deeply', 0);
      throw error;
    }
  }

  private get lexed(): Lexed {
    return (this.cachedLexed ??= this.guarded(() => tokenize(this.text)));
  }

  private get outline(): Outline {
    return (this.cachedOutline ??= this.guarded(() => outline(this.tokens)));
  }

  private get index(): TokenIndex {
    return (this.cachedIndex ??= new TokenIndex(this.tokens));
  }

  /** The bodies that hold any of these tokens. */
  private bodiesAt(indexes: readonly number[]): Body[] {
    const found = new Set<Body>();
    for (const index of indexes) {
      const body = this.bodies[countLeading(this.bodies, ({ span }) => span.last < index)];
      if (body && body.span.first <= index) found.add(body);
    }
    return [...found];
  }

  private parserTokens(first: number, last: number): Token[] {
    const shown: Token[] = [];
    this.tokens.slice(first, last + 1).forEach((token, index) => {
      const text = this.outline.standIns.get(first + index);
      if (text === undefined) shown.push(token);
      else if (text) shown.push({ ...token, kind: 'word', text });
      // The stand-in before it takes up its range.
      else shown.push({ ...(shown.pop() as Token), end: token.end });
    });
    return shown;
  }

  /** Every node outside function bodies: the parser is shown the file with each body emptied. */
  private declarations(): Node[] {
    return (this.cachedDeclarations ??= this.guarded(() => {
      // An earlier attempt may have been cut short.
      this.bodies.length = 0;
      const { bodies } = this.outline;
      const tokens = [0, ...bodies.map((body) => body.last)].flatMap((first, index) =>
        this.parserTokens(first, bodies[index]?.first ?? this.tokens.length),
      );
      return this.link({ ...parseTokens(tokens, this), start: 0, end: this.text.length }, null);
    }));
  }

  private declarationsOfType<T extends NodeType>(types: T[]): NodeOf<T>[] {
    const key = types.join();
    if (!this.byType.has(key)) this.byType.set(key, ofType(this.declarations(), ...types));
    return this.byType.get(key) as NodeOf<T>[];
  }

  private nodesOf(body: Body): Node[] {
    return (body.nodes ??= this.guarded(() => {
      const unit = parseTokens(this.parserTokens(body.span.first, body.span.last), this, 'function f() ');
      return this.link((unit.members as Raw[])[0]?.body as Raw, body.owner);
    }));
  }

  /** Sets `parent` and `file` throughout a tree, makes its bodies lazy, and lists its nodes. */
  private link(root: Raw, parent: Node | null): Node[] {
    this.adopt(root, parent);
    return subtree(root as unknown as Node, (node) => {
      if (isCallable(node) && node.isImplemented) this.deferBody(node);
      const below = eagerChildren(node);
      for (const child of below) this.adopt(child, node);
      return below;
    });
  }

  private adopt(child: Node | Raw, parent: Node | null): void {
    (child as Raw).parent = parent;
    (child as Raw).file = this;
  }

  private deferBody(owner: Callable): void {
    const { bodies } = this.outline;
    const span = bodies[countLeading(bodies, ({ last }) => (this.tokens[last]?.end ?? 0) < owner.end)];
    if (!span) throw new SourceError('the parser cannot read this function', owner.start);
    const body: Body = { owner, span };
    this.bodies.push(body);
    Object.defineProperty(owner, 'body', { enumerable: false, get: () => this.nodesOf(body)[0] as Block });
  }
}

/** nodes.ts declares its members, since a node and its file refer to each other. */
export type SourceFile = ParsedFile;

/** Throws a `ParseError` on a syntax error. */
export const SourceFile: new (path: string, text: string, name?: string) => SourceFile = LazyFile;
