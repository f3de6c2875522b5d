// Puts values, steps and outcomes into words.
import { isUtf8 } from 'node:buffer';
import { decode, partOf, tupleOf, type Entry, type Shape, type Value } from './abi.js';
import type { Build } from './build.js';
import { GENESIS, showAddress, SUBJECT } from './cast.js';
import { showHex, toNumber, toWord } from './hex.js';
import type { Call, Outcome, Sighting, Step } from './step.js';

const MAX_ITEMS = 12;

export function showNumber(value: bigint): string {
  if (value < 0n) return `-${showNumber(-value).replace(/.* .*/, '($&)')}`;
  if (value < 1n << 32n) return String(value);
  const power = BigInt((value + 2n).toString(2).length - 1);
  const rest = value - (1n << power);
  if (rest <= 2n) return `2**${power}${rest === 0n ? '' : rest < 0n ? ` - ${-rest}` : ` + ${rest}`}`;
  return String(value).replace(/0{6,}$/, (zeros) => `e${zeros.length}`);
}

function showValue(shape: Shape, value: Value): string {
  if (typeof value === 'string') {
    const bytes = Buffer.from(value, 'hex');
    return shape.kind === 'string' && isUtf8(bytes) ? JSON.stringify(bytes.toString()) : showHex(value);
  }
  if (typeof value === 'object') {
    const shown = shape.kind === 'array' ? value.slice(0, MAX_ITEMS) : value;
    const items = shown.map((item, index) => showValue(partOf(shape, index), item)).join(', ');
    if (shape.kind === 'tuple') return `(${items})`;
    return `[${items}${shown.length < value.length ? `, … ${value.length} in all` : ''}]`;
  }
  if (shape.kind === 'bool') return value > 1n ? String(value) : String(value === 1n);
  if (shape.kind === 'address') return showAddress(value);
  const isBytes = shape.kind === 'fixedBytes' || shape.kind === 'function';
  return isBytes ? `0x${toWord(value).slice(0, shape.bits / 4)}` : showNumber(value);
}

/** Such as `transfer(alice, 1)`, for calldata or revert data. */
function showEncoded(entry: Entry | undefined, data: string): string {
  const values = entry && decode(entry.inputs, data.slice(8));
  return values ? entry.name + showValue(tupleOf(entry.inputs), values) : showHex(data);
}

/** A revert string in quotes, or an error with its arguments. */
export function showRevert(build: Build, data: string): string {
  const shown = showEncoded(build.lookUp('error', data.slice(0, 8)), data);
  return shown
    .replace(/^Error\((.*)\)$/, '$1')
    .replace(/^Panic\((\d+)\)$/, (_, code: string) => `Panic(0x${(+code).toString(16).padStart(2, '0')})`);
}

export function showOutcome(build: Build, { status, data }: Outcome, entry: Entry | undefined): string {
  if (status === 'exhausted') return 'does not end';
  if (status === 'failed') return 'fails on an invalid instruction';
  if (status === 'reverted') return data ? `reverts with ${showRevert(build, data)}` : 'reverts without data';
  if (!data) return 'succeeds';
  const { outputs = [] } = entry ?? {};
  const values = outputs.length > 0 ? decode(outputs, data) : undefined;
  const shown = values ? showValue(tupleOf(outputs), values) : showHex(data);
  return `returns ${values?.length === 1 ? shown.slice(1, -1) : shown}`;
}

export function showSighting(build: Build, sighting: Sighting | undefined, step: Step): string {
  if (!sighting) return 'does not';
  if (sighting.kind === 'reentry') {
    return `${showOutcome(build, sighting, step.reentry?.entry)} when re-entered through ${step.reentry?.entry.name ?? ''}`;
  }
  const { data } = sighting;
  if (sighting.kind === 'log') {
    const event = build.lookUp('event', sighting.topics[0] ?? '');
    const words = [...sighting.topics.slice(event ? 1 : 0), ...(data.match(/.{1,64}/g) ?? [])].map(showWord);
    return `emits ${event?.name ?? 'a log'}(${words.slice(0, MAX_ITEMS).join(', ')}${words.length > MAX_ITEMS ? ', …' : ''})`;
  }
  const paying = sighting.value > 0n ? ` with ${showNumber(sighting.value)} wei` : '';
  if (sighting.kind === 'create') return `creates ${sighting.name}${data && ` from ${showHex(data)}`}${paying}`;
  const called = data && `.${showEncoded(build.lookUp('function', data.slice(0, 8)), data)}`;
  return `calls ${showAddress(sighting.to)}${called}${paying}`;
}

/** A word of unknown type. */
export function showWord(hex: string): string {
  const value = toNumber(hex);
  if (value >> 128n === 0n) return showNumber(value);
  return value >> 160n === 0n ? showAddress(value) : `0x${value.toString(16)}`;
}

const nameOf = (id: string): string => id.slice(id.lastIndexOf(':') + 1);

function showCall({ contract, to, entry, args }: Call): string {
  const list = showValue(tupleOf(entry.inputs), args);
  const place = to === SUBJECT ? '' : showAddress(to);
  if (entry.kind === 'constructor') return `new ${nameOf(contract)}${list}${place && ` at ${place}`}`;
  return `${place && `${nameOf(contract)}(${place}).`}${entry.name}${list}`;
}

/** One line for each step, such as `alice: withdraw(1), re-entered by withdraw(1)`. */
export function showSteps(steps: readonly Step[]): string[] {
  return steps.map((step, index) => {
    const waited = step.time - (steps[index - 1]?.time ?? GENESIS);
    const parts = [
      `${showAddress(step.from)}: ${showCall(step)}`,
      step.value > 0n && `with ${showNumber(step.value)} wei`,
      waited > 0n && `${waited} s later`,
      step.isBehindProxy && 'used through a proxy',
      step.conduct === 'reverting' && 'while stand-ins revert',
      step.conduct === 'erratic' && 'while stand-ins give odd answers',
      step.reentry && `while stand-ins re-enter with ${showCall(step.reentry)}`,
    ];
    return parts.filter(Boolean).join(', ');
  });
}
