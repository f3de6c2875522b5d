import { hash } from 'node:crypto';

const MAX_ENTRIES = 100_000;

/** Stands for a text in a key. UTF-16 keeps apart the lone surrogates that carry the bytes of other encodings. */
export function keyFor(text: string): string {
  return hash('sha256', Buffer.from(text, 'utf16le'), 'base64url').slice(0, 24);
}

/** The results of a pure function, as data that JSON can hold, so that a later run can start from them. */
export class Memo<V> {
  private readonly values = new Map<string, V>();
  /** From an earlier run, and decoded only when asked for. */
  private readonly stored = new Map<string, string>();
  private load: (() => string | undefined) | undefined;

  /** It is not saved again while the share of new entries is at most `tolerance`. */
  constructor(private readonly tolerance = 0) {}

  get(key: string): V | undefined {
    const known = this.values.get(key);
    if (known !== undefined) return known;
    if (this.load) this.read(this.load() ?? '');
    const json = this.stored.get(key);
    return json === undefined ? undefined : this.set(key, JSON.parse(json) as V);
  }

  set(key: string, value: V): V {
    if (this.values.size >= MAX_ENTRIES) this.values.clear();
    this.values.set(key, value);
    return value;
  }

  /** The entries as alternate lines of key and value, latest first. Undefined if too few are new. */
  save(): string | undefined {
    const { values, stored } = this;
    const used = [...values.keys()];
    if (used.filter((key) => !stored.has(key)).length <= stored.size * this.tolerance) return undefined;
    // A run after an edit uses few of them, and the next edit may need the others.
    const keys = [...new Set([...used, ...stored.keys()])].slice(0, Math.max(stored.size, 2 * used.length));
    return keys
      .map((key) => `${JSON.stringify(key)}\n${stored.get(key) ?? JSON.stringify(values.get(key))}`)
      .join('\n');
  }

  /** Starts afresh, or from what an earlier run saved, which is loaded when first needed. */
  reset(load?: () => string | undefined): void {
    this.values.clear();
    this.stored.clear();
    this.load = load;
  }

  private read(saved: string): void {
    this.load = undefined;
    const lines = saved.split('\n');
    for (let index = 1; index < lines.length; index += 2) {
      this.stored.set(JSON.parse(lines[index - 1] as string) as string, lines[index] as string);
    }
  }
}
