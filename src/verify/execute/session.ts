// The run of one contract: where it stands, what it has cost, and what it has found.
import type { Pair } from '../findings.js';
import { decode } from './abi.js';
import { GENESIS, OWNER, SUBJECT } from './cast.js';
import type { Coverage } from './coverage.js';
import { GasMeter } from './gas.js';
import type { Random } from './random.js';
import { RevertLedger } from './reverts.js';
import type { Reproduction } from './shrink.js';
import type { Call, Step } from './step.js';
import type { Result, Twins, World } from './twins.js';
import { knownFrom, type Circumstances, type Known, type Temper, type Values } from './values.js';

/** The steps that led to the present state, and what they revealed. */
export interface Path {
  readonly steps: readonly Step[];
  readonly known: readonly Known[];
  /** The project's contracts on the chain. */
  readonly contracts: readonly Pick<Call, 'to' | 'contract'>[];
}

/** A state to come back to. */
export interface Position extends Path {
  readonly world: World;
}

export interface Setting {
  /** The id of the contract under test. */
  readonly subject: string;
  readonly twins: Twins;
  readonly coverage: Coverage;
  readonly random: Random;
  readonly values: Values;
  /** The chain with only libraries on it. */
  readonly origin: World;
}

const MAX_KNOWN = 150;

export class Session {
  calls = 0;
  deployment: Pair | null = null;
  difference: Reproduction | undefined;
  path: Path = { steps: [], known: [], contracts: [] };
  readonly gas = new GasMeter();
  readonly reverts = new RevertLedger();

  constructor(readonly setting: Setting) {}

  get time(): bigint {
    return this.path.steps.at(-1)?.time ?? GENESIS;
  }

  /** Who deployed the contract under test. */
  get owner(): bigint {
    return this.path.steps.find(({ to }) => to === SUBJECT)?.from ?? OWNER;
  }

  save(): Position {
    return { ...this.path, world: this.setting.twins.save() };
  }

  goTo({ world, steps, known, contracts }: Position): void {
    this.setting.twins.restore(world);
    this.path = { steps, known, contracts };
  }

  startOver(): void {
    this.goTo({ world: this.setting.origin, steps: [], known: [], contracts: [] });
  }

  circumstances(temper: Temper, sender: bigint): Circumstances {
    const { known, contracts } = this.path;
    return { temper, sender, known, time: this.time, contracts: contracts.map(({ to }) => to) };
  }

  /** A plain step, for the caller to vary. */
  stepOf(call: Call, from: bigint): Step {
    return { ...call, from, value: 0n, time: this.time, conduct: 'obliging', seed: this.setting.random.below(1000) };
  }

  async take(step: Step): Promise<Result> {
    const result = await this.setting.twins.run(step);
    const { before, after, isConclusive, difference, reverts } = result;
    const steps = (): Step[] => [...this.path.steps, step];
    if (step.entry.kind !== 'constructor') this.calls++;
    if (difference) this.difference ??= { steps: steps(), message: difference };
    if (!isConclusive || difference) return result;
    if (step.entry.kind === 'function' && (reverts || !step.entry.isView))
      this.setting.values.remember(result.calldata);
    if (reverts) this.reverts.record(reverts, steps);
    if (step.to === SUBJECT && step.entry.kind !== 'constructor') this.gas.record(result);
    if (before.status !== 'returned') {
      // The sender may have been given ether for it.
      this.setting.twins.undo();
      return result;
    }
    if (step.to === SUBJECT && step.entry.kind === 'constructor')
      this.deployment ??= { before: before.gas, after: after.gas };
    for (const { contract } of before.created) this.setting.coverage.deployed.add(contract);
    const isLasting = !step.entry.isView || this.setting.twins.hasChangedStorage();
    this.path = {
      steps: isLasting ? steps() : this.path.steps,
      known: [...this.path.known, ...this.revealedBy(result)].slice(-MAX_KNOWN),
      contracts: [...this.path.contracts, ...before.created],
    };
    return result;
  }

  /** Ids, hashes and messages that one call hands out are often what the next one needs. */
  private revealedBy({ step: { entry, args }, before }: Result): Known[] {
    const outputs = entry.outputs.map((shape) => (shape.name ? shape : { ...shape, name: entry.name }));
    const isTelling = ({ value }: Known): boolean => value !== 0n && value !== '';
    const results = knownFrom(outputs, decode(entry.outputs, before.data)).filter(isTelling);
    if (entry.isView) return results;
    const sent = before.sightings.slice(0, 3).flatMap(({ kind, data }) => {
      const called =
        kind === 'call' ? this.setting.twins.versions.before.lookUp('function', data.slice(0, 8)) : undefined;
      return called ? knownFrom(called.inputs, decode(called.inputs, data.slice(8))) : [];
    });
    return [...sent.filter(isTelling), ...knownFrom(entry.inputs, args), ...results];
  }
}
