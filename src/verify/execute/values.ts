// Makes up arguments.
import { fit, isWord, partsOf, replaceAt, tupleOf, type Part, type Shape, type Value, type WordShape } from './abi.js';
import { ALICE, BOB, OTHER_STAND_IN, OWNER, STAND_IN, SUBJECT } from './cast.js';
import { textToHex, toNumber, toWord, WORD } from './hex.js';
import type { Literals } from './literals.js';
import type { Random } from './random.js';

/** `tame` values get past guards, `wild` ones sit on the edges of their type, and `long` lists outrun a `uint8`. */
export type Temper = 'tame' | 'mixed' | 'wild' | 'long';

/** A value that the contract has accepted or given out. */
export type Known = Pick<Part, 'shape' | 'value'>;

export interface Circumstances {
  readonly temper: Temper;
  readonly known: readonly Known[];
  readonly sender: bigint;
  readonly time: bigint;
  /** The project's own contracts on the chain. */
  readonly contracts: readonly bigint[];
  /** Keeps numbers small, for a function that loops over one. */
  readonly isFrugal?: boolean;
}

const SMALL = [0n, 1n, 1n, 1n, 2n, 2n, 3n, 4n, 5n, 7n, 10n];
const ROUND = [20n, 100n, 1000n, 10n ** 6n, 10n ** 18n, 10n ** 21n];
const EDGE_BITS = [7, 8, 8, 8, 16, 32, 64, 96, 128, 160, 255];
const ADDRESSES = [OWNER, OWNER, ALICE, ALICE, BOB, STAND_IN, STAND_IN, OTHER_STAND_IN];
const TEXTS = ['a', 'Token', 'ipfs://x/', 'a text that is too long to fit in one word of storage'].map(textToHex);
const MAX_CALLDATA = 40;
const CONTRACT_NAME = /token|asset|oracle|feed|router|factory|pool|vault|endpoint|registry|impl|target|hook|contract/i;
const TIME_NAME = /deadline|expir|timestamp|time$|^_?(start|end|eta|until|validUntil)_?$/i;

/** The values inside some arguments or results, for later calls to use again. */
export function knownFrom(shapes: readonly Shape[], values: readonly Value[] = []): Known[] {
  return partsOf(tupleOf(shapes), values).filter(({ value }) => typeof value === 'bigint' || value.length < 2000);
}

/** The arguments with each of their first integers at its largest, and with all of them so. */
export function extremesOf(shapes: readonly Shape[], values: readonly Value[]): (readonly Value[])[] {
  const largest = partsOf(tupleOf(shapes), values).flatMap(({ shape, path }) =>
    isWord(shape) && shape.kind.endsWith('int') && !shape.declared
      ? { path, value: (1n << BigInt(shape.bits - Number(shape.kind === 'int'))) - 1n }
      : [],
  );
  const singly = largest.slice(0, 3).map(({ path, value }) => replaceAt(values, path, value));
  if (largest.length < 2) return singly;
  return [...singly, largest.reduce((all, { path, value }) => replaceAt(all, path, value), values)];
}

const stemOf = (name: string): string => name.replace(/^_+|_+$|s_*$/g, '').toLowerCase();

export class Values {
  private circumstances!: Circumstances;
  private length = 0;
  private earlier: Known[] = [];
  private readonly calldata: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly literals: Literals,
    /** Those near the changed lines. */
    private readonly closeNumbers: readonly bigint[],
  ) {}

  argumentsFor(shapes: readonly Shape[], circumstances: Circumstances): Value[] {
    const { temper } = circumstances;
    this.circumstances = circumstances;
    this.earlier = [];
    // Lists that go together must be equally long.
    this.length = this.random.pick(
      temper === 'long' ? [256, 257, 300] : temper === 'tame' ? [1, 2, 2, 3, 4] : [0, 1, 2, 3, 5, 9],
    );
    return shapes.map((shape) => this.valueFor(shape, 0));
  }

  /** Keeps a call, whether it succeeded or not, for a multicall or a forwarder to be handed. */
  remember(calldata: string): void {
    if (calldata.length < 2000 && this.calldata.push(calldata) > MAX_CALLDATA) this.calldata.shift();
  }

  private valueFor(shape: Shape, depth: number): Value {
    const { random } = this;
    const { temper, isFrugal } = this.circumstances;
    const isWild = temper === 'wild' ? random.chance(0.8) : temper === 'mixed' && random.chance(0.25);
    let value = temper === 'long' || isWild ? undefined : this.recall(shape);
    if (value === undefined) {
      if (shape.kind === 'tuple') return shape.fields.map((field) => this.valueFor(field, depth));
      if (shape.kind === 'array') {
        const isShared = depth === 0 && (temper === 'long' || random.chance(0.85));
        const length = shape.length ?? (isShared ? this.length : random.below(4));
        return Array.from({ length }, () => this.valueFor(shape.element, depth + 1));
      }
      value = isWord(shape) ? this.wordFor(shape, isWild, depth) : this.bytesFor(shape, isWild, depth);
    }
    if (typeof value !== 'bigint' || !isWord(shape)) return value;
    // An enum out of range is malformed input, which `memory` and `calldata` refuse at different moments.
    const members = shape.kind === 'uint' ? this.literals.enums.get(shape.declared ?? '') : undefined;
    const limit = members ?? (isFrugal && shape.kind.endsWith('int') ? 301 : undefined);
    value = fit(shape, limit ? fit(shape, value) % BigInt(limit) : value);
    if (this.earlier.length < 16) this.earlier.push({ shape, value });
    return value;
  }

  /** A value seen before under the same name, else with the same type, or one that this call already has. */
  private recall(shape: Shape): Value | undefined {
    const { random } = this;
    const isSameType = (known: Known): boolean => known.shape.type === shape.type;
    const twins = this.earlier.filter(isSameType);
    if (twins.length > 0 && random.chance(0.12)) return random.pick(twins).value;
    // A list or struct seen elsewhere may hold a number where this one has an enum.
    const isPlain = isWord(shape) || shape.kind === 'bytes' || shape.kind === 'string';
    const typed = this.circumstances.known.filter((known) => (isPlain ? isSameType(known) : known.shape === shape));
    const named = typed.filter((known) => stemOf(known.shape.name) === stemOf(shape.name));
    if (named.length > 0 && random.chance(isPlain ? 0.5 : 0.2)) return random.pickRecent(named).value;
    return typed.length > 0 && random.chance(isPlain ? 0.35 : 0.1) ? random.pickRecent(typed).value : undefined;
  }

  private wordFor(shape: WordShape, isWild: boolean, depth: number): bigint {
    const { random } = this;
    const { sender, contracts, time, temper } = this.circumstances;
    switch (shape.kind) {
      case 'bool':
        return random.chance(0.6) ? 1n : 0n;
      case 'function':
        return (STAND_IN << 96n) | (0x12345678n << 64n);
      case 'address':
        if (isWild) return random.pick([0n, 0n, SUBJECT, sender, ...contracts, ...this.literals.addresses.slice(0, 2)]);
        if (shape.declared || (CONTRACT_NAME.test(shape.name) && random.chance(0.8)))
          return random.pick([STAND_IN, STAND_IN, OTHER_STAND_IN]);
        return random.chance(0.2) ? sender : random.pick(ADDRESSES);
      case 'fixedBytes':
        if (isWild) return random.pick([0n, -1n, random.bits(256), this.constant() << BigInt(256 - shape.bits)]);
        if (random.chance(0.2)) return toNumber(this.text().slice(0, WORD).padEnd(WORD, '0'));
        return random.pick([0n, 1n, 2n, ALICE]) << BigInt(256 - shape.bits);
      default:
        if (isWild) return this.edgeOf(shape);
        if (temper === 'long' && depth === 0) return BigInt(this.length);
        if (TIME_NAME.test(shape.name) && shape.bits >= 32 && random.chance(0.7))
          return time + random.pick([0n, 100n, 10n ** 6n]);
        if (random.chance(0.15)) return this.constant();
        return (
          random.pick(random.chance(0.75) ? SMALL : ROUND) * (shape.kind === 'int' && random.chance(0.3) ? -1n : 1n)
        );
    }
  }

  private edgeOf({ kind, bits }: WordShape): bigint {
    const { random } = this;
    const nudge = random.pick([-2n, -1n, -1n, -1n, 0n, 0n, 1n]);
    const kinds = [
      () => nudge,
      () => (1n << BigInt(kind === 'int' ? bits - 1 : bits)) + nudge,
      () => (1n << BigInt(random.pick([bits - 1, ...EDGE_BITS.filter((edge) => edge < bits)]))) + nudge,
      () => this.constant(),
      () => random.bits(1 + random.below(bits)),
    ];
    return random.pick(kinds)();
  }

  /** A number from the source, or a neighbour. */
  private constant(): bigint {
    const { random, closeNumbers, literals } = this;
    const numbers = closeNumbers.length > 0 && random.chance(0.6) ? closeNumbers : literals.numbers;
    return (numbers.length > 0 ? random.pick(numbers) : 0n) + random.pick([-1n, 0n, 0n, 1n]);
  }

  private text(): string {
    const { strings } = this.literals;
    return this.random.pick(strings.length > 0 && this.random.chance(0.3) ? strings : TEXTS);
  }

  private bytesFor({ kind, name }: Shape, isWild: boolean, depth: number): string {
    const { random } = this;
    const filler = (length: number): string =>
      Array.from({ length }, () =>
        (kind === 'string' ? 0x61 + random.below(26) : random.below(256)).toString(16).padStart(2, '0'),
      ).join('');
    if (this.circumstances.temper === 'long' && depth === 0) return filler(this.length);
    if (isWild) return filler(random.pick([0, 0, 1, 4, 31, 32, 33, 64, 65]));
    if (kind === 'string') return this.text();
    if (this.calldata.length > 0 && random.chance(/call|data/i.test(name) ? 0.5 : 0.1))
      return random.pick(this.calldata);
    const address = (): string => toWord(random.pick(ADDRESSES));
    const number = (): string => toWord(random.pick(SMALL));
    const kinds = [
      () => '',
      () => filler(1 + random.below(8)),
      () => address().slice(24),
      () => address().slice(24) + toWord(SUBJECT).slice(24),
      () => Array.from({ length: 1 + random.below(4) }, () => random.pick([address, number])()).join(''),
      // A signature: r, a low s, and v.
      () => `${number()}${toWord(1n)}1b`,
      () => this.text(),
    ];
    return random.pick(kinds)();
  }
}
