// Notes which facts about a program each answer rests on, so that it can be used again wherever they still hold.

/** Something about a program that can change, such as the text of one file. */
export interface Fact {
  readonly kind: string;
  readonly subject: string;
}

/** A set of facts, with one bit for each. */
export type FactSet = bigint;

/** The fact that nothing at all has changed. */
export const ANYTHING = 'anything';

/** A fact that holds in no other program, however alike. */
export const THIS_PROGRAM = 'this program';

export class Reads {
  private readonly facts: Fact[] = [];
  private readonly bits = new Map<string, Map<string, FactSet>>();
  private current: FactSet = 0n;

  /** The set of just this fact. */
  setOf(kind: string, subject = ''): FactSet {
    let bits = this.bits.get(kind);
    if (!bits) this.bits.set(kind, (bits = new Map<string, FactSet>()));
    let bit = bits.get(subject);
    if (bit === undefined) bits.set(subject, (bit = 1n << BigInt(this.facts.push({ kind, subject }) - 1)));
    return bit;
  }

  note(kind: string, subject?: string): void {
    this.include(this.setOf(kind, subject));
  }

  include(set: FactSet): void {
    if (set === 0n || set === this.current) return;
    const union = this.current | set;
    // Most answers rest on the same facts as another, and then share its set.
    if (union !== this.current) this.current = union === set ? set : union;
  }

  /** Starts a question. The result goes to `close`. */
  open(): FactSet {
    const outer = this.current;
    this.current = 0n;
    return outer;
  }

  /** What has been read since `open`. It counts for the question around this one too. */
  close(outer: FactSet): FactSet {
    const inner = this.current;
    this.current = outer;
    this.include(inner);
    return inner;
  }

  /** For work that a fact of its own sums up. */
  unnoted<T>(work: () => T): T {
    const outer = this.open();
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  factsIn(set: FactSet): Fact[] {
    const digits = set.toString(2);
    const facts: Fact[] = [];
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) {
      facts.push(this.facts[digits.length - 1 - at] as Fact);
    }
    return facts;
  }
}
