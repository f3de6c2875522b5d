// What a stand-in answers. It depends on the question alone, so both versions hear the same.
import { encode, fit, type Entry, type Shape, type Value } from './abi.js';
import { OTHER_STAND_IN, OWNER, SENDERS, STAND_IN, SUBJECT } from './cast.js';
import { textToHex, toNumber, toWord, WORD } from './hex.js';
import { Random } from './random.js';
import type { Step } from './step.js';

export interface Question {
  readonly step: Step;
  readonly data: string;
  /** The function, if the project declares it. */
  readonly entry: Entry | undefined;
  /** How many calls in this transaction could have changed a stand-in's mind. */
  readonly epoch: number;
}

const AMOUNTS = [1n, 2n, 3n, 100n, 1000n, 10n ** 6n, 10n ** 18n, 10n ** 18n, 10n ** 24n];
/** ERC-165 has `supportsInterface(0xffffffff)` say no, and `safeApprove` wants no earlier `allowance(this, …)`. */
const EXPECTS_ZERO = ['01ffc9a7ffffffff', `dd62ed3e${toWord(SUBJECT)}`];

export function answer({ step, data, entry, epoch }: Question): string {
  // Arguments count only for a view: those of other calls are compared anyway, and may hold revert data.
  const random = new Random(step.seed, entry?.isView ? data.slice(0, 8 + 4 * WORD) : data.slice(0, 8));
  if (data === '') return '';
  if (step.conduct === 'obliging' && EXPECTS_ZERO.some((question) => data.startsWith(question))) return toWord(0n);
  if (!entry) return toWord(step.conduct === 'obliging' ? 1n : BigInt(random.below(2)));
  const isObliging = step.conduct === 'obliging';

  const valueOf = (shape: Shape): Value => {
    switch (shape.kind) {
      case 'tuple':
        return shape.fields.map(valueOf);
      case 'array':
        return Array.from({ length: shape.length ?? 1 + random.below(3) }, () => valueOf(shape.element));
      case 'string':
      case 'bytes':
        return textToHex('stand-in');
      case 'bool':
        return isObliging || random.chance(0.5) ? 1n : 0n;
      case 'address':
        if (!isObliging) return random.pick([0n, SUBJECT, ...SENDERS]);
        return /owner|admin/i.test(entry.name)
          ? random.pick([step.from, OWNER])
          : random.pick([STAND_IN, OTHER_STAND_IN]);
      case 'fixedBytes':
      case 'function':
        // A hook accepts by returning its own selector.
        return fit(
          shape,
          isObliging && shape.bits === 32 ? toNumber(entry.selector.padEnd(WORD, '0')) : random.bits(256),
        );
      default:
        if (shape.declared) return 0n;
        if (entry.name === 'decimals') return 18n;
        if (/time|At$/.test(shape.name + entry.name)) return fit(shape, step.time);
        if (!isObliging && random.chance(0.5)) return fit(shape, random.pick([0n, -1n]));
        return fit(
          shape,
          random.pick(AMOUNTS.filter((amount) => amount >> BigInt(shape.bits - 4) === 0n)) * BigInt(1 + epoch),
        );
    }
  };
  return encode(entry.outputs, entry.outputs.map(valueOf));
}

/** Who signed, for `ecrecover`: generated signatures are never valid, so it names someone whom the call mentions. */
export function signerOf(step: Step): bigint {
  const named = step.args.find((_, index) => step.entry.inputs[index]?.kind === 'address');
  return typeof named === 'bigint' && step.seed % 4 > 0 ? named : step.from;
}
