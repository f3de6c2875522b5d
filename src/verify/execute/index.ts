// Differential execution: both versions of each contract get the same calls, and must do the same.
import type { Effect } from '../../rewrite/transform.js';
import type { Compilation } from '../compilation.js';
import type { ContractRun, Difference, RevertChange } from '../findings.js';
import { Build } from './build.js';
import { OWNER, STAND_IN } from './cast.js';
import { Coverage, type Place } from './coverage.js';
import { candidatesFor, deployLibraries, obstacleTo, placeLibraries, setUp, type Plan } from './deployment.js';
import { Exploration, type Budget } from './exploration.js';
import { Random } from './random.js';
import { Session, type Position } from './session.js';
import { shrink, type Reproduction } from './shrink.js';
import { Twins } from './twins.js';
import { Values } from './values.js';
import { showSteps } from './wording.js';

export type { Place };

export interface ExecuteOptions {
  /** The ids of the contracts to deploy and compare. */
  readonly subjects: readonly string[];
  /** Ranges of the text after the change. Calls are steered towards them. */
  readonly changed: readonly Place[];
  /** What may differ, because the rewrites declare it. */
  readonly effects?: readonly Effect[] | undefined;
  /** Whether a revert string that was replaced counts as a difference. */
  readonly keepsRevertData?: boolean | undefined;
  readonly seed?: number | undefined;
  /** Scales the number of calls; 1 by default. */
  readonly effort?: number | undefined;
  /** In seconds, for each contract. Budgets are counted in calls, so this is only a guard against a very slow machine. */
  readonly timeLimit?: number | undefined;
  readonly onProgress?: ((activity: string) => void) | undefined;
}

export interface Execution {
  readonly contracts: ContractRun[];
  /** At most one for each contract, whose run ends with it. */
  readonly differences: Difference[];
  readonly revertChanges: RevertChange[];
  /** Whether code from this range of the text after the change ran, in a call that was compared. */
  readonly ran: (range: Place) => boolean;
}

const BASE_CALLS = 400;
const CALLS_PER_FUNCTION = 30;
/** Contracts share this many calls, but each function keeps a few. */
const TOTAL_CALLS = 16_000;
const MIN_CALLS_PER_FUNCTION = 8;
const WORK_PER_CALL = 10_000;
const TIME_LIMIT = 120;

export async function execute(before: Compilation, after: Compilation, options: ExecuteOptions): Promise<Execution> {
  const {
    subjects,
    changed,
    effects = [],
    seed = 1,
    effort = 1,
    timeLimit = TIME_LIMIT * Math.max(1, effort),
  } = options;
  const libraries = placeLibraries(before, after);
  const versions = { before: new Build(before, libraries), after: new Build(after, libraries) };
  const twins = new Twins(versions, effects, options.keepsRevertData);
  const coverage = new Coverage(versions.after, changed);
  await deployLibraries(twins);
  const origin = twins.save();
  const contracts: ContractRun[] = [];
  const differences: Difference[] = [];

  for (const [index, subject] of subjects.entries()) {
    const [old, now] = [versions.before.contracts.get(subject), versions.after.contracts.get(subject)];
    const contract = now ?? old;
    if (!contract) throw new RangeError(`${subject} is in neither compilation`);
    const { file, name } = contract;
    options.onProgress?.(`Executing ${name} (${index + 1} of ${subjects.length})`);
    // The EVM never waits, so timers and signals would get no turn.
    await new Promise(setImmediate);

    const random = new Random(seed, subject);
    const values = new Values(random, versions.before.literals, coverage.closeNumbers);
    const session = new Session({ subject, twins, coverage, random, values, origin });
    const functions = twins.callableOf(subject).length;
    const share = Math.max(TOTAL_CALLS / subjects.length, MIN_CALLS_PER_FUNCTION * functions);
    const calls = effort * Math.min(BASE_CALLS + CALLS_PER_FUNCTION * functions, share);
    const deadline = performance.now() + 1000 * timeLimit;
    const guard = { isHit: false };
    const isOverdue = (): boolean => (guard.isHit ||= performance.now() > deadline);
    const notDeployed =
      obstacleTo(twins, subject) ?? (await exercise(session, { calls, work: calls * WORK_PER_CALL, isOverdue }));

    const found = await findingOf(session);
    if (found) {
      const message = `${found.steps.at(-1)?.entry.name ?? ''}: ${found.message}`;
      differences.push({ file, contract: name, message, steps: showSteps(found.steps) });
    }
    contracts.push({
      file,
      name,
      size: { before: (old?.runtime.object.length ?? 0) / 2, after: (now?.runtime.object.length ?? 0) / 2 },
      deployment: session.deployment,
      notDeployed: session.deployment ? null : notDeployed,
      calls: session.calls,
      functions: session.gas.report(),
      ...(guard.isHit && { isCutShort: true }),
    });
  }
  const revertChanges = [...twins.revertChanges].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, change]) => change);
  return { contracts, differences, revertChanges, ran: (range) => coverage.ran(range) };
}

/** Sets the contract up in several ways and explores it. Gives the cause if no way works. */
async function exercise(session: Session, budget: Budget): Promise<string | null> {
  const starts: Position[] = [];
  let cause: string | null = null;
  for (const plan of plansFor(session)) {
    const start = await setUp(session, plan);
    if (typeof start === 'string') cause ??= start;
    else starts.push(start);
    if (session.difference) return cause;
  }
  if (starts.length > 0) await new Exploration(session, starts, budget).run();
  return cause;
}

function plansFor({ setting: { twins, subject } }: Session): Plan[] {
  const entries = twins.versions.before.entriesOf(subject);
  const parameters = entries
    .filter(({ kind, name }) => kind === 'constructor' || name.startsWith('init'))
    .flatMap(({ inputs }) => inputs);
  const usual: Plan = { owner: OWNER, temper: 'tame' };
  return [
    usual,
    ...(parameters.some((shape) => candidatesFor(twins, shape).length > 0)
      ? [{ ...usual, hasRealCollaborators: true }]
      : []),
    // An owner that is a contract can re-enter what only the owner may call.
    { ...usual, owner: STAND_IN },
    ...(parameters.length > 0
      ? (['mixed', 'wild'] as const).map((temper) => ({ ...usual, temper, skipsInitializers: temper === 'wild' }))
      : []),
  ];
}

async function findingOf({
  difference,
  reverts,
  setting: { twins, origin },
}: Session): Promise<Reproduction | undefined> {
  if (difference) return shrink(twins, origin, difference, (result) => result.difference);
  const swap = reverts.swap();
  if (!swap) return undefined;
  const message = `the original reverts with ${swap.before}, the result with ${swap.after}, which stands for ${swap.rival}`;
  return shrink(twins, origin, { steps: swap.steps, message }, ({ reverts: pair }) =>
    pair?.before === swap.before && pair.after === swap.after ? message : undefined,
  );
}
