// What was found in each file, with the facts that it rests on. A later pass, trial or run in which those facts still
// hold takes the answer from here, and need not even parse the file.
import { stampOf } from '../analysis/program/facts.js';
import type { Program } from '../analysis/program/program.js';
import type { Fact, FactSet } from '../analysis/program/reads.js';
import type { SourceFile } from '../syntax/source-file.js';

interface Premise extends Fact {
  readonly stamp: string | undefined;
}

type Premises = readonly Premise[];

/** Its first item is a place in the list of premises. */
type Answer = readonly [number, unknown];

/** By the stamp of a file, then by question. */
type Shelves = Record<string, Record<string, Answer[] | undefined> | undefined>;

interface Saved {
  readonly premises: Premise[];
  readonly sets: number[][];
  readonly shelves: Shelves;
}

/** What has been worked out about one program. */
interface Standing {
  readonly holding: Map<Premises | Premise, boolean>;
  readonly places: Map<string, number>;
}

/** A transform or rule, or else the name of one of the engine's own questions. */
export type Asker = { readonly id: string } | string;

export class Answers {
  private sets: Premises[] = [];
  private shelves: Shelves = {};
  private readonly interned = new Map<string, Premise>();
  private readonly used = new Set<Answer>();
  private readonly standings = new WeakMap<Program, Standing>();

  /** Only the answers of `known` transforms and rules are kept: a plug-in may read anything. */
  constructor(private readonly known: ReadonlySet<object> = new Set()) {}

  /** The result of `work`, which is data that JSON can hold and comes from `file` and `program` alone. */
  about<V>(program: Program, file: SourceFile, asker: Asker, work: () => V): V {
    if (typeof asker !== 'string' && !this.known.has(asker)) return work();
    const answers = this.shelfFor(program, file, asker);
    const answer = this.find(program, answers);
    if (answer) return answer[1] as V;
    const outer = program.reads.open();
    const value = work();
    return this.keep(program, answers, program.reads.close(outer), value);
  }

  /** The same for work that looks at nothing but the file and its build. */
  async aboutOnly<V>(program: Program, file: SourceFile, question: string, work: () => Promise<V>): Promise<V> {
    const answers = this.shelfFor(program, file, question);
    const answer = this.find(program, answers);
    return answer ? (answer[1] as V) : this.keep(program, answers, 0n, await work());
  }

  /** The answers that this run has used. */
  save(): string {
    const [premises, sets] = [new Numbering<Premise>(), new Numbering<Premises>()];
    const shelves: Shelves = {};
    for (const [stamp, shelf = {}] of Object.entries(this.shelves)) {
      for (const [question, answers = []] of Object.entries(shelf)) {
        const kept = answers.filter((answer) => this.used.has(answer));
        if (kept.length === 0) continue;
        (shelves[stamp] ??= {})[question] = kept.map(([place, value]) => [sets.of(this.sets[place] ?? []), value]);
      }
    }
    const numbered = sets.items.map((set) => set.map((premise) => premises.of(premise)));
    return JSON.stringify({ premises: premises.items, sets: numbered, shelves } satisfies Saved);
  }

  /** Starts from what an earlier run saved. */
  restore(saved: string): void {
    const { premises, sets, shelves } = JSON.parse(saved) as Saved;
    for (const premise of premises) this.interned.set(keyOf(premise), premise);
    this.sets = sets.map((set) => set.map((place) => premises[place] as Premise));
    this.shelves = shelves;
  }

  private shelfFor(program: Program, { path }: SourceFile, asker: Asker): Answer[] {
    const shelf = (this.shelves[stampOf(program, { kind: 'file', subject: path }) ?? ''] ??= {});
    return (shelf[typeof asker === 'string' ? `:${asker}` : asker.id] ??= []);
  }

  private standingOf(program: Program): Standing {
    let standing = this.standings.get(program);
    if (!standing) this.standings.set(program, (standing = { holding: new Map(), places: new Map() }));
    return standing;
  }

  private find(program: Program, answers: readonly Answer[]): Answer | undefined {
    const { holding } = this.standingOf(program);
    const once = (subject: Premises | Premise, test: () => boolean): boolean =>
      holding.get(subject) ?? holding.set(subject, test()).get(subject) === true;
    const holds = (premise: Premise): boolean => once(premise, () => stampOf(program, premise) === premise.stamp);
    const answer = answers.findLast(([place]) => {
      const set = this.sets[place] as Premises;
      return once(set, () => set.every(holds));
    });
    if (answer) this.used.add(answer);
    return answer;
  }

  private keep<V>(program: Program, answers: Answer[], facts: FactSet, value: V): V {
    const { places } = this.standingOf(program);
    const key = facts.toString(32);
    let place = places.get(key);
    if (place === undefined) {
      const set = program.reads.factsIn(facts).map((fact) => this.intern({ ...fact, stamp: stampOf(program, fact) }));
      places.set(key, (place = this.sets.push(set) - 1));
    }
    const answer: Answer = [place, value];
    answers.push(answer);
    this.used.add(answer);
    return value;
  }

  private intern(premise: Premise): Premise {
    const key = keyOf(premise);
    return this.interned.get(key) ?? (this.interned.set(key, premise).get(key) as Premise);
  }
}

function keyOf({ kind, subject, stamp }: Premise): string {
  return `${stamp} ${kind} ${subject}`;
}

/** Numbers items in the order in which they are first seen. */
class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();

  of(item: T): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    return this.numbers.get(item) as number;
  }
}
