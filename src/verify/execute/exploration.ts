// Chooses the calls: first a tour of all functions, then sequences that build on whatever reached new code.
import { partsOf, replaceAt, tupleOf, type Entry } from './abi.js';
import { CHANGED, NEAR } from './build.js';
import { SENDERS, SUBJECT } from './cast.js';
import { repair } from './repair.js';
import type { Position, Session } from './session.js';
import type { Call, Step } from './step.js';
import type { Result } from './twins.js';
import { extremesOf, type Temper } from './values.js';

/** Exploring ends when either is spent. */
export interface Budget {
  readonly calls: number;
  /** Instructions, of both versions together. */
  readonly work: number;
  /** A last guard, for a very slow machine. */
  readonly isOverdue: () => boolean;
}

/** What is known about one function. */
interface Record {
  calls: number;
  successes: number;
  /** Of the code that it has reached. */
  marks: number;
  callsOut: boolean;
  exhaustions: number;
  /** Steps that reached new code, to vary. */
  readonly finds: Step[];
}

const TEMPERS: readonly Temper[] = ['tame', 'tame', 'tame', 'mixed', 'mixed', 'wild'];
const WAITS = [12n, 3600n, 86_400n, 30n * 86_400n, 400n * 86_400n];
const PAYMENTS = [0n, 1n, 2n, 1000n, 10n ** 18n, 10n ** 18n, 10n ** 21n];
const MAX_DEPTH = 120;
const MAX_SWEEP = 40;
/** These tend to lock everything else out, so the tour takes them back. */
const LOCKING =
  /^(renounce|revoke|pause|kill|destroy|shutdown|freeze|close|finali[sz]e|(transfer|set|change)(Owner|Admin))/;

export class Exploration {
  private readonly records = new Map<Entry, Record>();
  private readonly positions: Position[];
  private readonly entries: readonly Entry[];
  private readonly firstWork: number;
  private openTargets = 0;

  constructor(
    private readonly session: Session,
    private readonly starts: readonly Position[],
    private readonly budget: Budget,
  ) {
    const { twins, subject } = session.setting;
    this.positions = [...starts];
    this.entries = twins.callableOf(subject);
    this.firstWork = twins.work;
  }

  /** Changed lines that have not run yet are worth half as much again. */
  private get isOver(): boolean {
    const { session, budget } = this;
    const extra = this.openTargets > 0 ? 1.5 : 1;
    const isSpent =
      session.calls >= budget.calls * extra || session.setting.twins.work - this.firstWork >= budget.work * extra;
    return isSpent || session.difference !== undefined || budget.isOverdue();
  }

  async run(): Promise<void> {
    const { session } = this;
    const { random, coverage, subject } = session.setting;
    if (this.entries.length === 0) return;
    this.openTargets = coverage.aimAt(subject);
    for (const [index, start] of this.starts.entries()) {
      session.goTo(start);
      await this.sweep();
      if (index === 0 || session.calls < this.budget.calls / 4) await this.tour(index === 0);
    }
    await this.probe();
    for (let aimedAt = 0; !this.isOver;) {
      if (session.calls >= aimedAt + this.budget.calls / 8) {
        aimedAt = session.calls;
        this.openTargets = coverage.aimAt(subject);
        for (const record of this.records.values()) if (random.chance(0.5)) record.marks &= ~NEAR;
      }
      session.goTo(random.chance(0.2) ? random.pick(this.starts) : random.pickRecent(this.positions));
      await this.wander(3 + random.below(12));
    }
  }

  private async wander(steps: number): Promise<void> {
    for (let left = steps; left > 0 && !this.isOver; left--) await this.attempt(this.nextStep(), 2);
    await this.sweep();
  }

  /** Calls every function as the owner would. Setters come first, and what failed gets a second chance. */
  private async tour(withViews: boolean): Promise<void> {
    const { session } = this;
    const rank = ({ isView, inputs, name }: Entry): number =>
      isView ? (inputs.length > 0 ? 3 : 0) : /^(set|add|grant|mint|deposit|approve)/.test(name) ? 1 : 2;
    let waiting = this.entries
      .filter(({ isView, inputs }) => withViews || !isView || inputs.length > 0)
      .sort((a, b) => rank(a) - rank(b));
    for (let round = 0; round < 2; round++) {
      const failed: Entry[] = [];
      for (const entry of waiting) {
        if (this.isOver) return;
        const back = LOCKING.test(entry.name) ? session.save() : undefined;
        const { before } = await this.attempt(this.stepFor(this.own(entry), 'tame', session.owner), 1);
        if (before.status !== 'returned') failed.push(entry);
        if (back) session.goTo(back);
      }
      waiting = failed;
    }
    this.positions.push(session.save());
    await this.sweep();
  }

  /** Sends what chance would take too long to find, to the functions that changed. */
  private async probe(): Promise<void> {
    const { session } = this;
    const { twins, subject } = session.setting;
    const toured = session.save();
    for (const entry of this.entries) {
      if (this.isOver) return;
      session.goTo(toured);
      const step = this.stepFor(this.own(entry), 'tame', session.owner);
      const hasNewMutability = entry.isPayable !== twins.counterpartOf(subject, entry)?.isPayable;
      if (hasNewMutability && !twins.newlyAcceptsEther(subject, entry)) await this.attempt({ ...step, value: 1n }, 0);
      if (this.recordOf(entry).marks & CHANGED && entry.inputs.length > 0 && session.calls < this.budget.calls / 2) {
        const long = this.stepFor(this.own(entry), 'long', session.owner);
        for (const args of [long.args, ...extremesOf(entry.inputs, step.args)]) {
          session.goTo(toured);
          if (!session.difference) await this.attempt({ ...step, args }, 0);
        }
      }
    }
  }

  /** Where storage cannot be compared slot by slot, the view functions read it out. */
  private async sweep(): Promise<void> {
    const { twins, subject, random } = this.session.setting;
    if (twins.comparesStorageOf(twins.versions.before.contracts.get(subject))) return;
    const views = this.entries.filter(({ isView }) => isView);
    for (const entry of views) {
      if (this.session.difference || !random.chance(MAX_SWEEP / views.length)) continue;
      await this.attempt(this.stepFor(this.own(entry), 'tame', this.session.owner), 0);
    }
  }

  /** Takes a step and, while it reverts, up to `repairs` mended forms of it. */
  private async attempt(step: Step, repairs: number): Promise<Result> {
    const { session } = this;
    const { twins, random } = session.setting;
    const result = await session.take(step);
    const { before, after, isConclusive } = result;
    const record = this.recordOf(step.entry);
    const isNew = before.watch.fresh.length + after.watch.fresh.length > 0;
    const hasSucceeded = isConclusive && before.status === 'returned';
    record.calls++;
    record.marks |= after.watch.marks;
    record.callsOut ||= before.hasAskedStandIn;
    if (hasSucceeded) record.successes++;
    if (!isConclusive) record.exhaustions++;
    if (isNew) record.finds.push(step);
    const isWorthKeeping = isNew && (hasSucceeded ? !step.entry.isView : !!(after.watch.marks & (NEAR | CHANGED)));
    if (isWorthKeeping && session.path.steps.length < MAX_DEPTH && !LOCKING.test(step.entry.name))
      this.positions.push(session.save());
    if (!isConclusive || this.isOver || (repairs <= 0 && !isNew)) return result;
    const isWorthMending = hasSucceeded
      ? repairs > 0 && random.chance(0.15)
      : isNew || random.chance(record.successes > 2 ? 0.3 : 0.7);
    const mended = isWorthMending && repair(result, twins, random);
    return mended ? this.attempt(mended, isNew ? repairs : repairs - 1) : result;
  }

  private recordOf(entry: Entry): Record {
    const record = this.records.get(entry) ?? {
      calls: 0,
      successes: 0,
      marks: 0,
      callsOut: false,
      exhaustions: 0,
      finds: [],
    };
    this.records.set(entry, record);
    return record;
  }

  private own(entry: Entry): Omit<Call, 'args'> {
    return { contract: this.session.setting.subject, to: SUBJECT, entry };
  }

  private weightOf(entry: Entry): number {
    const { calls, successes, marks, exhaustions } = this.recordOf(entry);
    const interest = (marks & CHANGED ? 3 : 1) * (marks & NEAR ? 3 : 1) * (successes === 0 && calls < 30 ? 2 : 1);
    const isGetter = entry.isView && !(marks & (CHANGED | NEAR));
    return (interest * (isGetter ? (entry.inputs.length > 0 ? 0.3 : 0.1) : 1)) / (1 + exhaustions / 2);
  }

  private nextStep(): Step {
    const { session } = this;
    const { random, twins } = session.setting;
    const others = session.path.contracts.filter(
      ({ to, contract }) => to !== SUBJECT && twins.callableOf(contract).length > 0,
    );
    const other = others.length > 0 && random.chance(0.25) ? random.pick(others) : undefined;
    const entry = random.weighted(other ? twins.callableOf(other.contract) : this.entries, (next) =>
      this.weightOf(next),
    );
    const call = other ? { ...other, entry } : this.own(entry);
    const { finds, callsOut, exhaustions } = this.recordOf(entry);
    const from = random.chance(0.5) ? session.owner : random.pick(SENDERS);
    let step = this.stepFor(call, exhaustions === 0 && random.chance(0.02) ? 'long' : random.pick(TEMPERS), from);
    if (finds.length > 0 && random.chance(0.3)) step = this.blend(random.pickRecent(finds), step);
    if (random.chance(0.1)) step = { ...step, time: step.time + random.pick(WAITS) };
    if (!entry.isPayable && random.chance(0.01) && !twins.newlyAcceptsEther(call.contract, entry))
      return { ...step, value: 1n };
    if (!callsOut || random.chance(0.3)) return step;
    if (random.chance(0.3)) return { ...step, conduct: random.pick(['erratic', 'reverting']) };
    const back = random.weighted(this.entries, ({ isView }) => (isView ? 0.5 : 1));
    const { args } = back === entry && random.chance(0.5) ? step : this.stepFor(this.own(back), 'tame', from);
    return { ...step, reentry: { ...this.own(back), args } };
  }

  /** An earlier step, with one argument from a new one. */
  private blend(earlier: Step, step: Step): Step {
    const { random } = this.session.setting;
    const topLevel = partsOf(tupleOf(step.entry.inputs), step.args).filter(({ path }) => path.length === 1);
    const part = topLevel.length > 0 && random.chance(0.8) ? random.pick(topLevel) : undefined;
    const args = part ? replaceAt(earlier.args, part.path, part.value) : earlier.args;
    return { ...step, args, from: earlier.from, seed: earlier.seed, value: step.entry.isPayable ? earlier.value : 0n };
  }

  private stepFor(call: Omit<Call, 'args'>, temper: Temper, from: bigint): Step {
    const { session } = this;
    const { random, values } = session.setting;
    const isFrugal = this.recordOf(call.entry).exhaustions > 0 && random.chance(0.95);
    const args = values.argumentsFor(call.entry.inputs, { ...session.circumstances(temper, from), isFrugal });
    return { ...session.stepOf({ ...call, args }, from), value: call.entry.isPayable ? random.pick(PAYMENTS) : 0n };
  }
}
