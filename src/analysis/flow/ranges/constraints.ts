// What is known about some integers at one point, as constraints of the form `a - b >= 3`. The arithmetic is exact.
import type { Bounds } from '../../semantics/constants.js';

/** An integer. Its own bounds hold everywhere: they are those of its type, or the value of a constant. */
export type Term = Bounds;

/** A bound is a constraint against this term: `a <= 9` is `ZERO - a >= -9`. */
export const ZERO: Term = { min: 0n, max: 0n };

/** `greater - lesser >= margin`. */
interface Constraint {
  readonly greater: Term;
  readonly lesser: Term;
  readonly margin: bigint;
}

// These limits keep the work for one statement small. To pass them loses precision, and nothing else.
const LONGEST_CHAIN = 6;
const MOST_BRIDGED = 6;
/** `a - b >= -(2 ** 256 - 2)` is true of most pairs once `b < c`, and of use for none. */
const LEAST_MARGIN = -(2n ** 128n);

export function larger(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export class Constraints {
  /** Each constraint is listed under both its terms, other than `ZERO`. Copies share the lists. */
  constructor(private readonly lists = new Map<Term, readonly Constraint[]>()) {}

  copy(): Constraints {
    return new Constraints(new Map(this.lists));
  }

  terms(): Term[] {
    return [...this.lists.keys()];
  }

  /** One that is weaker than another is kept too: at the head of a loop `i <= 9` outlasts `i <= 0`. */
  add(greater: Term, lesser: Term, margin: bigint): void {
    if (margin < LEAST_MARGIN && greater !== ZERO && lesser !== ZERO) return;
    const constraint = { greater, lesser, margin };
    if (greater === lesser || margin <= greater.min - lesser.max || this.has(constraint)) return;
    for (const term of [greater, lesser]) if (term !== ZERO) this.lists.set(term, [...this.about(term), constraint]);
  }

  /** Says that `a - b` lies within some bounds. */
  relate(a: Term, b: Term, { min, max }: Bounds): void {
    this.add(a, b, min);
    this.add(b, a, -max);
  }

  /** The bounds of `a - b`. */
  difference(a: Term, b: Term = ZERO): Bounds {
    return { min: this.margin(a, b), max: -this.margin(b, a) };
  }

  /** The least that `greater - lesser` can be. */
  margin(greater: Term, lesser: Term): bigint {
    const below = this.chains(greater, 'greater', 'lesser');
    let [min, max] = [greater.min, lesser.max];
    for (const [term, gap] of below) min = larger(min, term.min + gap);
    for (const [term, gap] of this.chains(lesser, 'lesser', 'greater')) max = -larger(-max, gap - term.max);
    return larger(min - max, below.get(lesser) ?? min - max);
  }

  /** Drops a term, and keeps what it showed about others: without `b`, `a > b` and `b >= c` leave `a > c`. */
  forget(term: Term): void {
    const own = this.about(term);
    for (const constraint of own) this.remove(constraint);
    const [above, below] = [new Map([[ZERO, -term.max]]), new Map([[ZERO, term.min]])];
    for (const { greater, lesser, margin } of own) {
      const [side, other] = lesser === term ? [above, greater] : [below, lesser];
      side.set(other, larger(margin, side.get(other) ?? margin));
    }
    const latest = (side: Map<Term, bigint>): Term[] => [ZERO, ...[...side.keys()].slice(1).slice(-MOST_BRIDGED)];
    const [uppers, lowers] = [latest(above), latest(below)];
    for (const [greater, first] of above) {
      for (const lesser of greater === ZERO ? below.keys() : uppers.includes(greater) ? lowers : [ZERO])
        this.add(greater, lesser, first + (below.get(lesser) as bigint));
    }
  }

  /** What holds whichever of the two does. */
  join(other: Constraints): Constraints {
    const joined = this.copy();
    const [mine, theirs] = [this.beyond(other), other.beyond(this)];
    for (const constraint of mine) joined.remove(constraint);
    for (const { greater, lesser, margin } of [...mine, ...theirs]) {
      const shared = -larger(-this.margin(greater, lesser), -other.margin(greater, lesser));
      joined.add(greater, lesser, shared < margin ? shared : margin);
    }
    return joined;
  }

  /** Like `join`, but it drops a constraint in place of weakening it, so that a loop settles. */
  widen(other: Constraints): Constraints {
    const lost = this.beyond(other).filter(({ greater, lesser, margin }) => other.margin(greater, lesser) < margin);
    const widened = lost.length > 0 ? this.copy() : this;
    for (const constraint of lost) widened.remove(constraint);
    return widened;
  }

  private about(term: Term): readonly Constraint[] {
    return this.lists.get(term) ?? [];
  }

  private has({ greater, lesser, margin }: Constraint): boolean {
    return this.about(greater === ZERO ? lesser : greater).some(
      (it) => it.greater === greater && it.lesser === lesser && it.margin === margin,
    );
  }

  private remove(constraint: Constraint): void {
    for (const term of [constraint.greater, constraint.lesser]) {
      const rest = this.about(term).filter((it) => it !== constraint);
      if (rest.length > 0) this.lists.set(term, rest);
      else this.lists.delete(term);
    }
  }

  /** The constraints that `other` does not list. */
  private beyond(other: Constraints): Constraint[] {
    const found = new Set<Constraint>();
    for (const [term, list] of this.lists) {
      if (list !== other.lists.get(term)) for (const it of list) if (!other.has(it)) found.add(it);
    }
    return [...found];
  }

  /** The terms that a chain of constraints leads to from `start`, each with the largest sum of margins on the way. */
  private chains(start: Term, from: 'greater' | 'lesser', to: 'greater' | 'lesser'): Map<Term, bigint> {
    const gaps = new Map([[start, 0n]]);
    let ends = new Set([start]);
    for (let length = 0; length < LONGEST_CHAIN && ends.size > 0; length++) {
      const improved = new Set<Term>();
      for (const term of ends) {
        for (const constraint of this.about(term)) {
          if (constraint[from] !== term) continue;
          const [gap, known] = [(gaps.get(term) as bigint) + constraint.margin, gaps.get(constraint[to])];
          if (known !== undefined && known >= gap) continue;
          gaps.set(constraint[to], gap);
          improved.add(constraint[to]);
        }
      }
      ends = improved;
    }
    return gaps;
  }
}
