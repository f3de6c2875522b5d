import { SourceError } from '../text.js';
import type { Token } from '../tokens.js';

export const words = (list: string): Set<string> => new Set(list.split(' '));

/** A position in a token list. */
export class Cursor {
  index = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): string {
    return this.tokens[this.index + ahead]?.text ?? '';
  }

  kind(ahead = 0): Token['kind'] | undefined {
    return this.tokens[this.index + ahead]?.kind;
  }

  accept(wanted: string | Set<string>): boolean {
    const found = typeof wanted === 'string' ? this.peek() === wanted : wanted.has(this.peek());
    if (found) this.index++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`'${text}'`);
  }

  fail(expected: string): never {
    const token = this.tokens[this.index];
    const found = token ? `'${token.text.slice(0, 40)}'` : 'the end of the file';
    throw new SourceError(`expected ${expected} but found ${found}`, token?.start ?? this.tokens.at(-1)?.end ?? 0);
  }

  /** Reads comma-separated items, which may be left out as in `(, b)`, and then `close`. */
  list(close: string, item: () => void): void {
    do {
      if (this.peek() !== ',' && this.peek() !== close) item();
    } while (this.accept(','));
    this.expect(close);
  }

  braces(item: () => void): void {
    this.expect('{');
    while (!this.accept('}')) {
      if (!this.kind()) this.fail("'}'");
      item();
    }
  }
}
