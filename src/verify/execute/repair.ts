// Gets a call past a check, by giving an input the value that the contract compared it with.
import { fit, isWord, partsOf, replaceAt, tupleOf, type Part, type Value } from './abi.js';
import { SUBJECT } from './cast.js';
import type { Random } from './random.js';
import type { Step } from './step.js';
import type { Result, Twins } from './twins.js';

const MAX_LENGTH = 300n;
const MAX_WAIT = 10n ** 9n;
const MAX_VALUE = 10n ** 26n;
/** Of the comparisons that an input took part in, the last ones decided the outcome. */
const CONSIDERED = 12;

/** A variant of the step that may take another branch, or undefined if no comparison involved an input. */
export function repair({ step, before, after }: Result, twins: Twins, random: Random): Step | undefined {
  const parts = partsOf(tupleOf(step.entry.inputs), step.args);
  const { enums } = twins.versions.before.literals;
  const options: (() => Step)[] = [];

  const consider = (input: bigint, other: bigint): void => {
    const near = (): bigint => other + random.pick([0n, 0n, 0n, 1n, -1n]);
    if (input === step.from) {
      // Code of the project cannot be made to send what it would not send by itself.
      const isAccount =
        other >> 32n > 0n && other >> 160n === 0n && other !== SUBJECT && !twins.isProjectContract(other);
      if (isAccount) options.push(() => ({ ...step, from: other }));
    }
    if (input === step.value && step.entry.isPayable && other > 0n && other < MAX_VALUE) {
      options.push(() => ({ ...step, value: near() }));
    }
    if (input === step.time && other > input && other < input + MAX_WAIT)
      options.push(() => ({ ...step, time: near() }));
    if (input === step.time / 12n && other > input && other < input + MAX_WAIT) {
      options.push(() => ({ ...step, time: 12n * (other + 1n) }));
    }
    const matches = parts.filter((part) => measureOf(part) === input && (isWord(part.shape) || other <= MAX_LENGTH));
    if (matches.length === 0) return;
    options.push(() => {
      const part = random.pick(matches);
      const { shape } = part;
      const value = isWord(shape)
        ? fit(shape, shape.kind === 'address' ? other : near())
        : resized(part, Math.max(0, Number(near())));
      const isOutOfRange = isWord(shape) && (value as bigint) >= (enums.get(shape.declared ?? '') ?? Infinity);
      return isOutOfRange ? step : { ...step, args: replaceAt(step.args, part.path, value) };
    });
  };

  const { comparisons } = (random.chance(0.5) ? before : after).watch;
  for (let index = comparisons.length - 1; index >= 0 && options.length < CONSIDERED; index--) {
    const [left = 0n, right = 0n] = comparisons[index] ?? [];
    consider(left, right);
    consider(right, left);
  }
  return options.length > 0 ? random.pickRecent(options.reverse())() : undefined;
}

/** What the contract would compare: a word itself, or the length of anything that can grow. */
function measureOf({ shape, value }: Part): bigint | undefined {
  if (typeof value === 'bigint') return BigInt.asUintN(256, value);
  if (typeof value === 'string') return BigInt(value.length / 2);
  return shape.kind === 'array' && shape.length === undefined && value.length > 0 ? BigInt(value.length) : undefined;
}

function resized({ value }: Part, length: number): Value {
  if (typeof value === 'string') return value.padEnd(2 * length, '01').slice(0, 2 * length);
  const items = value as readonly Value[];
  return Array.from({ length }, (_, index) => items[index % items.length] as Value);
}
