const MAX_ENTRIES = 100_000;

/** The results of a pure function, as data that JSON can hold, so that a later run can start from them. */
export class Memo<V> {
  private readonly values = new Map<string, V>();
  /** From an earlier run, and decoded only when asked for. */
  private readonly stored = new Map<string, string>();

  get(key: string): V | undefined {
    const json = this.values.has(key) ? undefined : this.stored.get(key);
    if (json !== undefined) this.set(key, JSON.parse(json) as V);
    return this.values.get(key);
  }

  set(key: string, value: V): V {
    if (this.values.size >= MAX_ENTRIES) this.values.clear();
    this.values.set(key, value);
    return value;
  }

  /** What has been used, as alternate lines of key and value. */
  save(): string {
    const line = ([key, value]: [string, V]): string =>
      `${JSON.stringify(key)}\n${this.stored.get(key) ?? JSON.stringify(value)}`;
    return [...this.values].map(line).join('\n');
  }

  /** Starts afresh from what an earlier run saved. */
  restore(saved: string): void {
    this.values.clear();
    this.stored.clear();
    const lines = saved.split('\n');
    for (let index = 1; index < lines.length; index += 2) {
      this.stored.set(JSON.parse(lines[index - 1] as string) as string, lines[index] as string);
    }
  }
}
