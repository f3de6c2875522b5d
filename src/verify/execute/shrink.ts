// Cuts a sequence of steps down to what it takes to show a difference.
import { fit, isWord, partsOf, replaceAt, tupleOf } from './abi.js';
import { GENESIS, OWNER, SUBJECT } from './cast.js';
import type { Step } from './step.js';
import type { Result, Twins, World } from './twins.js';

/** Steps that end in a finding. */
export interface Reproduction {
  readonly steps: readonly Step[];
  readonly message: string;
}

/** In instructions. */
const BUDGET = 5_000_000;
const MAX_REPLAYS = 150;

/** `findingIn` says what a step shows, if anything. The steps start from `origin`. */
export async function shrink(
  twins: Twins,
  origin: World,
  found: Reproduction,
  findingIn: (result: Result) => string | undefined,
): Promise<Reproduction> {
  const limit = twins.work + BUDGET;
  let replays = 0;
  let best = found;

  const attempt = async (steps: readonly Step[]): Promise<boolean> => {
    if (twins.work > limit || ++replays > MAX_REPLAYS) return false;
    twins.restore(origin);
    for (const [index, step] of steps.entries()) {
      const result = await twins.run(step);
      const message = findingIn(result);
      if (message) {
        best = { steps: steps.slice(0, index + 1), message };
        return true;
      }
      if (step.entry.kind === 'constructor' && result.before.status !== 'returned') break;
    }
    return false;
  };

  for (let size = best.steps.length >> 1; size >= 1; size >>= 1) {
    for (let end = best.steps.length - 1; end > 0; end = Math.min(end - size, best.steps.length - 1)) {
      const isKept = ({ entry, to }: Step, index: number): boolean =>
        index < end - size || index >= end || (entry.kind === 'constructor' && to === SUBJECT);
      const kept = best.steps.filter(isKept);
      if (kept.length < best.steps.length) await attempt(kept);
    }
  }
  await attempt(best.steps.map((step) => ({ ...step, time: GENESIS })));
  for (let index = best.steps.length - 1; index >= 0; index--) {
    for (let tried = 0; index < best.steps.length;) {
      const simpler = simplificationsOf(best.steps[index] as Step)[tried];
      if (!simpler) break;
      if (!(await attempt(best.steps.with(index, simpler)))) tried++;
    }
  }
  return best;
}

function simplificationsOf(step: Step): Step[] {
  const plain = { reentry: undefined, conduct: 'obliging', value: 0n, from: OWNER } as const;
  const simpler = (Object.keys(plain) as (keyof typeof plain)[])
    .filter((key) => step[key] !== plain[key])
    .map((key): Step => ({ ...step, [key]: plain[key] }));
  for (const { shape, value, path } of partsOf(tupleOf(step.entry.inputs), step.args)) {
    const using = (next: typeof value): number => simpler.push({ ...step, args: replaceAt(step.args, path, next) });
    if (typeof value === 'string' && value) using('');
    else if (typeof value === 'object' && shape.kind === 'array' && shape.length === undefined && value.length > 0) {
      using(value.slice(0, value.length >> 1));
      if (value.length > 1 && value.length < 10) using(value.slice(1));
    } else if (
      typeof value === 'bigint' &&
      isWord(shape) &&
      shape.kind.endsWith('int') &&
      (value > 9n || value < -9n)
    ) {
      using(fit(shape, 1n));
    }
  }
  return simpler;
}
