// At each fork of its grammar the parser simulates every alternative, which is nine tenths of its time. At the common
// forks the next few tokens settle the matter, so the answer is given here. The numbers are those of the generated
// parser in the pinned release; a test compares the trees with those that it builds unaided.
import { words } from './outline/cursor.js';
import { StatementReader } from './outline/statements.js';
import type { Token } from './tokens.js';

/** The 1-based alternative to take, or undefined to let the parser work it out. */
type Choice = number | undefined;

/** Numbers the words of each group by the group's position, from `first`. */
function numbered(groups: readonly string[], first = 1): Map<string, number> {
  return new Map(groups.flatMap((group, index) => group.split(' ').map((word) => [word, index + first] as const)));
}

const ASSIGNMENTS = '= |= ^= &= <<= >>= += -= *= /= %=';
const INFIX = numbered([
  '**',
  '* / %',
  '+ -',
  '<< >>',
  '&',
  '^',
  '|',
  '< > <= >=',
  '== !=',
  '&&',
  '||',
  '?',
  ASSIGNMENTS,
]);
const SUFFIX = numbered(['++ --', '[', '[:', '.', '{', '('], 14);
const PREFIX = numbered(['new', '(', '++ --', '+ -', 'delete', '!', '~']);
const STATEMENTS = numbered('if try while for { assembly do continue break return throw emit'.split(' '));
const FILE_MEMBERS = numbered(['pragma', 'import', 'abstract contract interface library', 'enum', 'event', 'struct']);
const MEMBERS = numbered(['using', 'struct', 'modifier', 'function', 'event', 'enum'], 2);
const ATTRIBUTES = numbered(['external', 'public', 'internal', 'private', 'virtual', 'pure view payable constant']);
const YUL_STATEMENTS = new Map([['{', 2], ['let', 4], ...numbered(['switch', 'function', 'for', 'if'], 8)]);
const YUL_KEYWORD_CALLS = numbered(['return', 'address', 'byte']);
const LOCATIONS = words('memory storage calldata');
const ELEMENTARY = /^(bool|string|(u?int|bytes)\d*)$/;
const OPENERS = words('( [ {');
const CLOSERS = words(') ] }');

export class Predictor extends StatementReader {
  /** The `(` of the latest `emit` or `revert` statement, which the grammar reads outside the expression before it. */
  private statementCall = -1;

  /** `isPlainName` says whether the token at an index is a name to the parser, and no keyword. */
  constructor(
    tokens: readonly Token[],
    private readonly isPlainName: (index: number) => boolean,
  ) {
    super(tokens);
  }

  /** `precedence` is the least that an operator needs to continue the expression at hand. */
  predict(fork: number, index: number, precedence: number): Choice {
    this.index = index;
    const next = this.peek();
    switch (fork) {
      case 0:
        return FILE_MEMBERS.get(next);
      case 22:
        return this.member(next);
      case 43:
        return ATTRIBUTES.get(next) ?? (this.isName() ? 7 : undefined);
      case 50:
      case 59:
        return !LOCATIONS.has(next) ? 2 : next !== 'calldata' || fork === 50 || this.kind(1) === 'word' ? 1 : undefined;
      case 60:
        return this.typeKind(next);
      case 62:
        return next === '[' ? 1 : 2;
      case 63:
        return next === '.' ? 1 : 2;
      case 64:
        return this.isName() ? 2 : next === 'address' || ELEMENTARY.test(next) ? 1 : undefined;
      case 71:
        return this.statementKind(next);
      case 72:
        return next === 'else' ? 1 : 2;
      case 77:
        return next === 'var' || next === 'function' ? undefined : this.atDeclaration() ? 1 : 2;
      case 84:
        return next === 'var' ? undefined : next === '(' ? 3 : 2;
      case 92:
        return next === '(' && (this.peek(1) === ')' || this.encloses(',')) ? 8 : (PREFIX.get(next) ?? 8);
      case 95:
        if (next === '[' && this.encloses(':')) return this.encloses('?') ? undefined : 16;
        return INFIX.get(next) ?? SUFFIX.get(next);
      case 96:
        return this.continuesExpression(next, precedence) ? 1 : 2;
      case 97:
        return this.primary(next);
      case 105:
        return YUL_STATEMENTS.get(next) ?? this.yulStatement();
      case 106:
        return this.kind() !== 'word' ? 2 : this.isName() || this.peek(1) === '(' ? this.yulName() : undefined;
      case 107:
        return YUL_KEYWORD_CALLS.get(next) ?? 4;
      case 110:
        return next === '(' ? 1 : 2;
      case 112:
        return this.peek(1) === ':=' ? 1 : undefined;
      case 127:
        return this.kind() === 'word' ? undefined : 2;
      case 131:
        return this.kind() === 'string' ? undefined : 2;
      default:
        return undefined;
    }
  }

  private isName(ahead = 0): boolean {
    return this.isPlainName(this.index + ahead) || this.peek(ahead) === 'from';
  }

  private typeKind(next: string): Choice {
    if (this.isName()) return 2;
    if (next === 'address') return this.peek(1) === 'payable' ? 5 : 1;
    return next === 'mapping' ? 3 : ELEMENTARY.test(next) ? 1 : undefined;
  }

  private statementKind(next: string): Choice {
    const isRevert = next === 'revert' && this.isName(1);
    if (isRevert || next === 'emit') {
      let ahead = 1;
      while (this.peek(ahead + 1) === '.') ahead += 2;
      this.statementCall = this.index + ahead + 1;
    }
    return STATEMENTS.get(next) ?? (next === 'unchecked' ? 14 : isRevert ? 15 : 13);
  }

  private member(next: string): Choice {
    if (next === 'error') return this.peek(2) === '(' ? 8 : undefined;
    if (next === 'function' && this.peek(1) === '(') return undefined;
    return MEMBERS.get(next) ?? (next === 'constructor' ? 5 : this.isName() || next === 'mapping' ? 1 : undefined);
  }

  /** Whether `text` stands directly inside the brackets that open here. */
  private encloses(text: string): boolean {
    for (let ahead = 1, depth = 1; depth > 0 && this.kind(ahead); ahead++) {
      const next = this.peek(ahead);
      if (depth === 1 && next === text) return true;
      depth += OPENERS.has(next) ? 1 : CLOSERS.has(next) ? -1 : 0;
    }
    return false;
  }

  private continuesExpression(next: string, precedence: number): boolean {
    const infix = INFIX.get(next);
    // `**` is the first alternative, with precedence 14, and each later one binds a step looser.
    if (infix !== undefined) return 15 - infix >= precedence;
    return next === '{' ? this.peek(2) === ':' : SUFFIX.has(next) && this.index !== this.statementCall;
  }

  private primary(next: string): Choice {
    if (this.kind() === 'number') return 2;
    if (this.kind() === 'string') return next.startsWith('hex') ? 3 : 4;
    if (next === '(' || next === '[') return 8;
    if (next === 'true' || next === 'false') return 1;
    if (this.peek(1) === '(' && (next === 'address' || next === 'payable' || next === 'revert')) return 5;
    if (!this.isName()) return next === 'type' ? 6 : ELEMENTARY.test(next) ? 9 : undefined;
    // `a.B[2][]` can only be a type. Without empty brackets the parser prefers an expression.
    let ahead = 1;
    while (this.peek(ahead) === '.') ahead += 2;
    for (let depth = 0; this.kind(ahead) && (depth > 0 || this.peek(ahead) === '['); ahead++) {
      if (this.peek(ahead) === '[' && depth++ === 0 && this.peek(ahead + 1) === ']') return undefined;
      if (this.peek(ahead) === ']') depth--;
    }
    return 5;
  }

  private yulStatement(): Choice {
    if (this.peek(1) === ':=' && this.isName()) return 5;
    // Before 0.5 a call could be followed by `=: name`. The parser then fails, and is run again unaided.
    return this.kind() === 'word' && this.peek(1) === '(' ? 3 : undefined;
  }

  private yulName(): Choice {
    return this.peek(1) === '.' ? 3 : 1;
  }
}
