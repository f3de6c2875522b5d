// Brings a contract to life: libraries, collaborators, constructor arguments and initializers.
import type { Compilation } from '../compilation.js';
import { partsOf, replaceAt, tupleOf, type Entry, type Shape, type Value } from './abi.js';
import { collaboratorAddress, GENESIS, libraryAddress, OTHER_STAND_IN, OWNER, STAND_IN, SUBJECT } from './cast.js';
import { repair } from './repair.js';
import type { Position, Session } from './session.js';
import type { Call, Step } from './step.js';
import type { Result, Twins } from './twins.js';
import type { Temper } from './values.js';
import { showOutcome } from './wording.js';

/** One way to set a contract up. */
export interface Plan {
  readonly owner: bigint;
  readonly temper: Temper;
  /** Whether contracts of the project fill the parameters that ask for them, in place of stand-ins. */
  readonly hasRealCollaborators?: boolean;
  readonly skipsInitializers?: boolean;
}

const ATTEMPTS = 40;
const COLLABORATOR_ATTEMPTS = 8;
const MAX_COLLABORATORS = 4;
const INITIALIZER = /^_*(init(iali[sz]e\w*|[A-Z_]\w*)?|set[uU]p)$/;

/** An address for each library that any contract links to, by its id. */
export function placeLibraries(...compilations: Compilation[]): Map<string, bigint> {
  const ids = compilations.flatMap(({ contracts }) => contracts.flatMap(({ creation }) => Object.keys(creation.links)));
  return new Map([...new Set(ids)].sort().map((id, index) => [id, libraryAddress(index)]));
}

export async function deployLibraries(twins: Twins): Promise<void> {
  const { before, after } = twins.versions;
  for (const [contract, to] of before.libraries) {
    const entry =
      constructorOf(twins, contract) ?? after.entriesOf(contract).find(({ kind }) => kind === 'constructor');
    if (entry)
      await twins.run({
        contract,
        to,
        entry,
        args: [],
        from: OWNER,
        value: 0n,
        time: GENESIS,
        conduct: 'obliging',
        seed: 0,
      });
  }
}

function constructorOf(twins: Twins, id: string): Entry | undefined {
  return twins.versions.before.entriesOf(id).find(({ kind }) => kind === 'constructor');
}

/** Why the two versions of a contract cannot be deployed alike, whatever the arguments. */
export function obstacleTo(twins: Twins, id: string): string | undefined {
  for (const [build, version] of [
    [twins.versions.before, 'original'],
    [twins.versions.after, 'result'],
  ] as const) {
    const contract = build.contracts.get(id);
    if (!contract) return `it is not in the ${version}`;
    if (!contract.creation.object) return `it has no code in the ${version}: it is abstract, or an interface`;
    const missing = Object.keys(contract.creation.links).find((library) => !build.creationCodeOf(library));
    if (missing) return `it links to ${missing}, which was not compiled`;
  }
  const entry = constructorOf(twins, id);
  if (!entry) return 'its constructor has a parameter that cannot be encoded';
  return twins.counterpartOf(id, entry) ? undefined : 'its constructor takes other parameters in the result';
}

/** Leaves the session at a deployed and initialized contract, or gives the cause of failure. */
export async function setUp(session: Session, plan: Plan): Promise<Position | string> {
  const { twins, subject } = session.setting;
  session.startOver();
  const deployed = await deploy(session, plan, subject, SUBJECT, ATTEMPTS);
  if (session.difference) return 'the two versions differ at deployment';
  if (!hasSucceeded(deployed)) {
    const outcome = deployed.isConclusive
      ? showOutcome(twins.versions.before, deployed.before, undefined)
      : 'runs out of gas';
    return `its constructor ${outcome}${deployed.step.args.length > 0 ? `, with the last of ${ATTEMPTS} sets of arguments` : ''}`;
  }
  const initializers = twins.callableOf(subject).filter(({ name, isView }) => INITIALIZER.test(name) && !isView);
  if (plan.skipsInitializers || initializers.length === 0 || (await initialize(session, plan, initializers)))
    return session.save();

  // An implementation locks its own initializers, and works only on the empty storage of a proxy.
  const direct = session.save();
  const earlier = direct.steps.slice(0, direct.steps.indexOf(deployed.step));
  session.startOver();
  for (const step of [...earlier, { ...deployed.step, isBehindProxy: true }]) await session.take(step);
  if (!(await initialize(session, plan, initializers))) session.goTo(direct);
  return session.save();
}

function hasSucceeded({ isConclusive, before }: Result): boolean {
  return isConclusive && before.status === 'returned';
}

async function initialize(session: Session, plan: Plan, initializers: readonly Entry[]): Promise<boolean> {
  let isInitialized = false;
  for (const entry of initializers) {
    const result = await persist(
      session,
      plan,
      { contract: session.setting.subject, to: SUBJECT, entry },
      COLLABORATOR_ATTEMPTS,
    );
    isInitialized ||= hasSucceeded(result);
  }
  return isInitialized;
}

function deploy(session: Session, plan: Plan, contract: string, to: bigint, attempts: number): Promise<Result> {
  return persist(
    session,
    plan,
    { contract, to, entry: constructorOf(session.setting.twins, contract) as Entry },
    attempts,
  );
}

/** Tries arguments until the call succeeds. */
async function persist(session: Session, plan: Plan, call: Omit<Call, 'args'>, attempts: number): Promise<Result> {
  const { twins, random, values } = session.setting;
  const { entry } = call;
  const real =
    plan.hasRealCollaborators && call.to === SUBJECT
      ? await collaboratorsFor(session, plan, entry)
      : new Map<Shape, bigint>();

  const fresh = (attempt: number): Step => {
    const temper = attempt > attempts / 2 ? 'mixed' : attempt > 2 ? 'tame' : plan.temper;
    let args: readonly Value[] = values.argumentsFor(entry.inputs, session.circumstances(temper, plan.owner));
    let standIns = 0;
    for (const { shape, path } of partsOf(tupleOf(entry.inputs), args)) {
      if (shape.kind !== 'address' || (attempt % 4 === 3 && !real.has(shape)) || temper !== 'tame') continue;
      // What is not plainly a person may be called, and only a stand-in answers.
      const isPerson = !shape.declared && /owner|admin|govern|minter|manager|operator|author/i.test(shape.name);
      args = replaceAt(
        args,
        path,
        real.get(shape) ?? (isPerson ? plan.owner : standIns++ % 2 ? OTHER_STAND_IN : STAND_IN),
      );
    }
    const value = entry.isPayable && attempt % 2 === 0 ? 10n ** 18n : 0n;
    return { ...session.stepOf({ ...call, args }, plan.owner), value };
  };

  let result = await session.take(fresh(0));
  const tries = entry.inputs.length > 0 || entry.isPayable ? attempts : 2;
  for (let attempt = 1; attempt < tries && !hasSucceeded(result) && !session.difference; attempt++) {
    result = await session.take((random.chance(0.6) && repair(result, twins, random)) || fresh(attempt));
  }
  return result;
}

/** Deploys a contract of the project for each parameter that asks for one. */
async function collaboratorsFor(session: Session, plan: Plan, entry: Entry): Promise<Map<Shape, bigint>> {
  const { twins, random, subject } = session.setting;
  const placed = new Map<Shape, bigint>();
  for (const shape of entry.inputs) {
    const candidates = candidatesFor(twins, shape).filter((id) => id !== subject);
    const { length } = session.path.contracts;
    if (candidates.length === 0 || length >= MAX_COLLABORATORS) continue;
    const to = collaboratorAddress(length);
    if (hasSucceeded(await deploy(session, plan, random.pick(candidates), to, COLLABORATOR_ATTEMPTS)))
      placed.set(shape, to);
  }
  return placed;
}

/** The contracts that have all functions of a parameter's type or, for a plain address, that its name suggests. */
export function candidatesFor(twins: Twins, shape: Shape): string[] {
  if (shape.kind !== 'address') return [];
  const { before } = twins.versions;
  const contracts = [...before.contracts.values()];
  const deployable = contracts.filter(({ id }) => twins.callableOf(id).length > 0 && !obstacleTo(twins, id));
  const declared = contracts.find(({ name }) => name === shape.declared);
  if (declared) {
    const offers = (id: string, wanted: Entry): boolean =>
      twins.callableOf(id).some(({ selector }) => selector === wanted.selector);
    const wanted = before.entriesOf(declared.id).filter(({ kind }) => kind === 'function');
    return deployable.filter(({ id }) => wanted.every((entry) => offers(id, entry))).map(({ id }) => id);
  }
  const noun = /[A-Z]?[a-z\d]{4,}(?=(Address|Addr|Contract)?_*$)/.exec(
    shape.name.replace(/Address|Addr|Contract/, ''),
  )?.[0];
  return deployable.filter(({ name }) => noun && name.toLowerCase().includes(noun.toLowerCase())).map(({ id }) => id);
}
