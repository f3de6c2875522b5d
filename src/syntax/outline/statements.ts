import { ExpressionReader } from './expressions.js';

/** Steps over statements and inline assembly. */
export class StatementReader extends ExpressionReader {
  block(): void {
    this.braces(() => this.statement());
  }

  private statement(): void {
    if (this.peek() === '{' || (this.peek(1) === '{' && this.accept('unchecked'))) this.block();
    else if (this.accept('if')) {
      this.condition();
      this.statement();
      if (this.accept('else')) this.statement();
    } else if (this.accept('while')) {
      this.condition();
      this.statement();
    } else if (this.accept('do')) {
      this.statement();
      this.expect('while');
      this.condition();
      this.expect(';');
    } else if (this.accept('for')) this.forLoop();
    else if (this.accept('try')) this.tryCatch();
    else if (this.accept('assembly')) this.assembly();
    else if (this.accept('break') || this.accept('continue')) this.expect(';');
    else if (this.accept('return') || this.accept('emit')) this.optionalExpression(';');
    else if (this.kind(1) === 'word' && this.accept('revert')) this.optionalExpression(';');
    else this.simpleStatement();
  }

  private condition(): void {
    this.expect('(');
    this.expression();
    this.expect(')');
  }

  private optionalExpression(close: string): void {
    if (this.peek() !== close) this.expression();
    this.expect(close);
  }

  private forLoop(): void {
    this.expect('(');
    if (!this.accept(';')) this.simpleStatement();
    this.optionalExpression(';');
    this.optionalExpression(')');
    this.statement();
  }

  private tryCatch(): void {
    this.expression();
    if (this.accept('returns')) this.parameters();
    this.block();
    while (this.accept('catch')) {
      if (this.atName()) this.name();
      if (this.peek() === '(') this.parameters();
      this.block();
    }
  }

  private simpleStatement(): void {
    if (this.atDeclaration()) {
      if (this.peek() === '(') this.parameters();
      else this.parameter();
      if (this.accept('=')) this.expression();
    } else this.expression();
    this.expect(';');
  }

  /** Whether a type and a name come next, as in `a.B[2] memory c` or `(, uint b)`. */
  protected atDeclaration(): boolean {
    let ahead = 0;
    while (this.peek(ahead) === '(' || this.peek(ahead) === ',') ahead++;
    if (this.peek(ahead) === 'mapping' || this.peek(ahead) === 'function') return true;
    if (this.kind(ahead) !== 'word' || this.peek(ahead) === 'delete' || this.peek(ahead) === 'new') return false;
    do ahead++;
    while (this.peek(ahead) === '.' && this.kind(++ahead) === 'word');
    for (let depth = 0; this.kind(ahead) && (depth > 0 || this.peek(ahead) === '['); ahead++) {
      if (this.peek(ahead) === '[') depth++;
      if (this.peek(ahead) === ']') depth--;
    }
    return this.kind(ahead) === 'word';
  }

  private assembly(): void {
    if (this.kind() === 'string') this.index++;
    if (this.peek() === '(') this.arguments();
    this.yulBlock();
  }

  private yulBlock(): void {
    this.braces(() => {
      if (this.peek() === '{') this.yulBlock();
      else this.yulExpression();
      if (this.accept(':=') || this.accept('=:')) this.yulExpression();
      else [',', '->', ':'].some((separator) => this.accept(separator));
    });
  }

  private yulExpression(): void {
    if (this.kind() === 'symbol' || !this.kind()) this.fail('an assembly expression');
    if (this.peek() === 'transient') this.name();
    else this.index++;
    if (this.accept('.')) this.yulExpression();
    else if (this.accept('(')) this.list(')', () => this.yulExpression());
  }
}
