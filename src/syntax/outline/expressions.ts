import { Cursor, words } from './cursor.js';

const BINARY = words('+ - * / % ** << >> & | ^ && || < > <= >= == != = += -= *= /= %= &= |= ^= <<= >>=');
const PREFIX = words('+ - ! ~ ++ -- delete');
const UNITS = words('wei gwei szabo finney ether seconds minutes hours days weeks years');
const LOCATIONS = words('memory storage calldata');
export const FUNCTION_TYPE_ATTRIBUTES = words('internal external pure view payable constant');
const RESERVED = words(
  'if else for while do return returns break continue contract library interface function modifier event struct enum ' +
    'mapping import pragma using assembly public private internal external memory storage pure view constant is',
);

/** Steps over names, types and expressions. Precedence plays no part in whether they are well formed. */
export class ExpressionReader extends Cursor {
  readonly standIns = new Map<number, string>();

  atName(): boolean {
    return this.kind() === 'word' && !RESERVED.has(this.peek());
  }

  name(what = 'a name'): void {
    if (!this.atName()) this.fail(what);
    if (this.peek() === 'transient') this.standIns.set(this.index, 'transient_');
    this.index++;
  }

  typeName(): void {
    if (this.accept('mapping')) {
      this.expect('(');
      this.parameter();
      this.expect('=>');
      this.parameter();
      this.expect(')');
    } else if (this.accept('function')) {
      this.parameters();
      while (this.accept(FUNCTION_TYPE_ATTRIBUTES));
      if (this.accept('returns')) this.parameters();
    } else {
      do this.name('a type');
      while (this.accept('.'));
      this.accept('payable');
    }
    while (this.accept('[')) this.list(']', () => this.expression());
  }

  parameter(): void {
    this.typeName();
    this.accept(LOCATIONS);
    this.accept('indexed');
    if (this.atName()) this.name();
  }

  parameters(): void {
    this.expect('(');
    this.list(')', () => this.parameter());
  }

  expression(): void {
    do {
      while (this.accept(PREFIX));
      this.operand();
      while (this.suffix());
    } while (this.accept(BINARY) || this.conditional());
  }

  private conditional(): boolean {
    if (!this.accept('?')) return false;
    this.expression();
    this.expect(':');
    return true;
  }

  private operand(): void {
    if (this.accept('(')) this.list(')', () => this.expression());
    else if (this.accept('[')) this.list(']', () => this.expression());
    else if (this.accept('new') || this.peek() === 'function') this.typeName();
    else if (this.kind() === 'string') while (this.kind() === 'string') this.index++;
    else if (this.kind() === 'number') this.index += UNITS.has(this.peek(1)) ? 2 : 1;
    else {
      this.name('an expression');
      this.accept('payable');
    }
  }

  private suffix(): boolean {
    if (this.accept('.')) this.name();
    else if (this.peek() === '(') this.arguments();
    else if (this.peek() === '{' && this.peek(2) === ':') this.namedValues();
    else if (this.accept('[')) {
      if (this.peek() !== ':' && this.peek() !== ']') this.expression();
      if (this.accept(':') && this.peek() !== ']') this.expression();
      this.expect(']');
    } else return this.accept('++') || this.accept('--');
    return true;
  }

  arguments(): void {
    this.expect('(');
    if (this.peek() === '{') this.namedValues();
    this.list(')', () => this.expression());
  }

  private namedValues(): void {
    this.expect('{');
    this.list('}', () => {
      this.name();
      this.expect(':');
      this.expression();
    });
  }
}
