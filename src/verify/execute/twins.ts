// Runs each step on both versions, and judges whether they did the same.
import type { Effect } from '../../rewrite/transform.js';
import type { CompiledContract } from '../compilation.js';
import type { RevertChange } from '../findings.js';
import { calldataOf, type Entry } from './abi.js';
import { showAddress, SUBJECT } from './cast.js';
import { toNumber } from './hex.js';
import { Machine, type Limits } from './machine.js';
import { differOnlyInReasons, replacementOf, type Versions } from './reverts.js';
import type { Snapshot } from './state.js';
import type { Sighting, Step, Trace } from './step.js';
import { showNumber, showOutcome, showRevert, showSighting, showWord } from './wording.js';

export interface Result {
  readonly step: Step;
  readonly calldata: string;
  readonly before: Trace;
  readonly after: Trace;
  /** False if gas ran out, in which case the step was taken back. */
  readonly isConclusive: boolean;
  readonly difference?: string | undefined;
  /** How both reverted, if that is no difference in itself. */
  readonly reverts?: RevertChange | undefined;
}

export type World = readonly [Snapshot, Snapshot];

const CALL: Limits = { gas: 15_000_000, steps: 100_000 };
const DEPLOYMENT: Limits = { gas: 100_000_000, steps: 1_000_000 };
/** The result "does not end" once it has taken this many times the instructions of the original, on top of the limit. */
const PATIENCE = 20;

export class Twins {
  /** Instructions run so far, by both. */
  work = 0;
  readonly revertChanges = new Map<string, RevertChange>();
  private readonly before: Machine;
  private readonly after: Machine;
  private readonly callable = new Map<string, Entry[]>();

  constructor(
    readonly versions: Versions,
    private readonly effects: readonly Effect[],
    private readonly keepsRevertData = false,
  ) {
    this.before = new Machine(versions.before, versions.before);
    this.after = new Machine(versions.after, versions.before);
  }

  save(): World {
    return [this.before.state.snapshot(), this.after.state.snapshot()];
  }

  restore([before, after]: World): void {
    this.before.state.restore(before);
    this.after.state.restore(after);
  }

  /** Takes back the last step. */
  undo(): void {
    this.before.state.undo();
    this.after.state.undo();
  }

  /** Whether the last step left a trace in storage. */
  hasChangedStorage(): boolean {
    return this.before.state.hasChangedStorage();
  }

  isProjectContract(address: bigint): boolean {
    return this.before.programAt(address) !== undefined;
  }

  /** The ways into a contract on which both versions must agree. */
  callableOf(id: string): readonly Entry[] {
    const entries =
      this.callable.get(id) ??
      this.versions.before
        .entriesOf(id)
        .filter(({ kind }) => ['function', 'fallback', 'receive'].includes(kind))
        .filter((entry) => !this.effects.includes('abi') || this.counterpartOf(id, entry));
    this.callable.set(id, entries);
    return entries;
  }

  counterpartOf(id: string, entry: Entry): Entry | undefined {
    return this.versions.after.entriesOf(id).find(({ signature }) => signature === entry.signature);
  }

  /** Whether an entry takes ether only in the result, and that is declared. */
  newlyAcceptsEther(id: string, entry: Entry): boolean {
    return this.effects.includes('accepts-ether') && !entry.isPayable && !!this.counterpartOf(id, entry)?.isPayable;
  }

  /** False where equal behaviour does not mean equal slots, so that only view functions can tell. */
  comparesStorageOf(contract: CompiledContract | undefined): boolean {
    if (!contract) return true;
    if (this.effects.includes('storage-layout')) return false;
    // An internal function is stored as its place in the code.
    const { storageLayout } = contract;
    if (!storageLayout) return !this.versions.before.literals.hasFunctionTypes;
    return !Object.keys(storageLayout.types ?? {}).some((type) => type.startsWith('t_function_internal'));
  }

  async run(step: Step): Promise<Result> {
    const calldata = calldataOf(step.entry, step.args);
    const limits = step.entry.kind === 'constructor' ? DEPLOYMENT : CALL;
    let before = await this.transact(this.before, step, calldata, limits);
    let after = await this.transact(this.after, step, calldata, limits);
    const isExhausted = (trace: Trace): boolean => trace.status === 'exhausted';
    let isEndless = false;
    if (isExhausted(before) !== isExhausted(after)) {
      const [machine, stuck, ended] = isExhausted(before) ? [this.before, before, after] : [this.after, after, before];
      machine.state.undo();
      stuck.watch.forget();
      const generous = { gas: 10 * limits.gas, steps: limits.steps + PATIENCE * ended.watch.steps };
      const again = await this.transact(machine, step, calldata, generous);
      // An original that takes that much longer may only be dearer, which is what a rewrite is for.
      isEndless =
        machine === this.after &&
        isExhausted(again) &&
        again.watch.steps > PATIENCE * ended.watch.steps + limits.steps / 2;
      [before, after] = machine === this.before ? [again, after] : [before, again];
    }
    const result = { step, calldata, before, after, isConclusive: true };
    if (isEndless) return { ...result, difference: this.contrastOutcomes(result) };
    const verdict = isExhausted(before) || isExhausted(after) ? undefined : this.judge(result);
    if (verdict && !(verdict.difference && (before.isUnreliable || after.isUnreliable))) return verdict;
    this.undo();
    before.watch.forget();
    after.watch.forget();
    return { ...result, isConclusive: false };
  }

  private async transact(machine: Machine, step: Step, calldata: string, limits: Limits): Promise<Trace> {
    const trace = await machine.transact(step, calldata, limits);
    this.work += trace.watch.steps;
    return trace;
  }

  private judge(result: Result): Result {
    const { before, after } = result;
    const reverts = this.pairReverts(before, after);
    const isAlike = this.likenessIn(result);
    if (!reverts && (before.status !== after.status || !isAlike(before.data, after.data))) {
      return { ...result, difference: this.contrastOutcomes(result) };
    }
    const difference = this.contrastSightings(result, isAlike) ?? this.contrastGlimpses(result) ?? this.contrastState();
    return { ...result, reverts, difference };
  }

  /** A rewrite may drop a view call, so what stand-ins see during them counts only if they are asked the same. */
  private contrastGlimpses({ step, before, after }: Result): string | undefined {
    const questionsOf = ({ glimpses }: Trace): string => glimpses.map(({ question }) => question).join();
    if (!step.reentry || before.status !== 'returned' || questionsOf(before) !== questionsOf(after)) return undefined;
    for (const [index, { seen: old }] of before.glimpses.entries()) {
      const now = after.glimpses[index]?.seen;
      if (!old || !now || (old.status === now.status && (old.status !== 'returned' || old.data === now.data))) continue;
      return contrast(
        showSighting(this.versions.before, { kind: 'reentry', ...old }, step),
        showSighting(this.versions.after, { kind: 'reentry', ...now }, step),
      );
    }
    return undefined;
  }

  private pairReverts(before: Trace, after: Trace): RevertChange | undefined {
    if (before.status !== 'reverted' || after.status !== 'reverted') return undefined;
    if (before.data !== after.data) return this.noteReplacement(before.data, after.data);
    const error = this.versions.before.lookUp('error', before.data.slice(0, 8));
    const shown = error?.name === 'Error' ? showRevert(this.versions.before, before.data) : error?.signature;
    return shown ? { before: shown, after: shown } : undefined;
  }

  private noteReplacement(old: string, data: string): RevertChange | undefined {
    const change = this.keepsRevertData ? undefined : replacementOf(this.versions, old, data);
    if (change) this.revertChanges.set(change.before + change.after, change);
    return change;
  }

  /** Data is alike if it is equal, apart from a replaced revert string or a child's code that it carries. */
  private likenessIn({ before, after }: Result): (old: string, data: string) => boolean {
    return (old, data) => {
      if (old === data) return true;
      const isReplaced = (a: string, b: string): boolean => a !== b && !!replacementOf(this.versions, a, b);
      const olds = before.caught.filter((a) => after.caught.some((b) => isReplaced(a, b)));
      const news = after.caught.filter((b) => olds.some((a) => isReplaced(a, b)));
      if (olds.includes(old) && news.includes(data)) return !!this.noteReplacement(old, data);
      if (differOnlyInReasons({ data: old, reasons: olds }, { data, reasons: news })) {
        if (olds.length === news.length) olds.forEach((a, index) => this.noteReplacement(a, news[index] ?? a));
        return true;
      }
      const child = this.versions.before.recognize(old.slice(128))?.contract.id;
      return child !== undefined && child === this.versions.after.recognize(data.slice(128))?.contract.id;
    };
  }

  private contrastOutcomes({ step, before, after }: Result): string {
    const [old, now] = [
      showOutcome(this.versions.before, before, step.entry),
      showOutcome(this.versions.after, after, step.entry),
    ];
    return contrast(old, now);
  }

  private contrastSightings(
    { step, before, after }: Result,
    isAlike: (old: string, data: string) => boolean,
  ): string | undefined {
    const headOf = (sighting: Sighting): string => Object.values({ ...sighting, data: '' }).join();
    for (const isLog of [false, true]) {
      const [olds = [], news = []] = [before, after].map(({ sightings }) =>
        sightings.filter(({ kind }) => (kind === 'log') === isLog),
      );
      for (let index = 0; index < Math.max(olds.length, news.length); index++) {
        const [old, now] = [olds[index], news[index]];
        if (old && now && headOf(old) === headOf(now) && isAlike(old.data, now.data)) continue;
        return contrast(showSighting(this.versions.before, old, step), showSighting(this.versions.after, now, step));
      }
    }
    return undefined;
  }

  private contrastState(): string | undefined {
    for (const key of new Set([...this.before.state.written(), ...this.after.state.written()])) {
      if (key.startsWith('c')) continue;
      const [old, now] = [this.before.state.read(key), this.after.state.read(key)];
      if (old === now) continue;
      const address = toNumber(key.slice(1, 41));
      if (key.startsWith('a')) {
        return contrast(
          `leaves ${showAddress(address)} with ${showNumber(toNumber(old))} wei`,
          `with ${showNumber(toNumber(now))}`,
        );
      }
      const contract = this.before.programAt(address)?.contract;
      if (!this.comparesStorageOf(contract)) continue;
      const slot = toNumber(key.slice(41));
      const labels = contract?.storageLayout?.storage
        .filter((entry) => BigInt(entry.slot) === slot)
        .map(({ label }) => label);
      const place = `slot ${showWord(key.slice(41))}${labels?.length ? ` (${labels.join(', ')})` : ''}`;
      const owner = address === SUBJECT ? '' : ` of ${contract?.name ?? showAddress(address)}`;
      return contrast(`leaves ${showWord(old)} in ${place}${owner}`, `leaves ${showWord(now)}`);
    }
    return undefined;
  }
}

function contrast(before: string, after: string): string {
  return `the original ${before}, the result ${before === after ? 'does so with other data' : after}`;
}
