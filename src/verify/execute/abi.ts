// A contract's interface, and values to go with it.
import { AbiCoder, ParamType, type JsonFragment, type JsonFragmentType } from 'ethers/abi';
import { keccak, textToHex, toWord } from './hex.js';

/** Whatever fills one word is a number, `bytesN` left-aligned; bytes and strings are hex; the rest are lists. */
export type Value = bigint | string | readonly Value[];

interface Named {
  readonly name: string;
  /** As in a signature. */
  readonly type: string;
}

export interface WordShape extends Named {
  readonly kind: 'uint' | 'int' | 'bool' | 'address' | 'fixedBytes' | 'function';
  readonly bits: number;
  /** The name of the enum or contract type, where the compiler gives it. */
  readonly declared: string | undefined;
}

export type Shape =
  | WordShape
  | (Named & { readonly kind: 'bytes' | 'string' })
  | (Named & { readonly kind: 'array'; readonly element: Shape; readonly length: number | undefined })
  | (Named & { readonly kind: 'tuple'; readonly fields: readonly Shape[] });

/** A function, constructor, fallback, receive function, event or error. */
export interface Entry {
  readonly kind: string;
  readonly name: string;
  readonly signature: string;
  /** Four bytes, or the topic of an event. */
  readonly selector: string;
  readonly inputs: readonly Shape[];
  readonly outputs: readonly Shape[];
  readonly isPayable: boolean;
  readonly isView: boolean;
}

/** Leaves out what cannot be encoded: fixed-point numbers, and a library's own types. */
export function entriesOf(abi: readonly JsonFragment[]): Entry[] {
  const hasConstructor = abi.some(({ type }) => type === 'constructor');
  return [...abi, ...(hasConstructor ? [] : [{ type: 'constructor' }])].flatMap((item) => entryOf(item) ?? []);
}

export function entryOf(fragment: JsonFragment): Entry | undefined {
  const { type: kind = 'function', name = kind, stateMutability } = fragment;
  const inputs = shapesOf(kind === 'fallback' ? [{ type: 'bytes' }] : fragment.inputs);
  if (!inputs) return undefined;
  const signature = kind === 'fallback' ? 'fallback()' : `${name}(${inputs.map(({ type }) => type).join()})`;
  return {
    kind,
    name,
    signature,
    selector: keccak(textToHex(signature)).slice(0, kind === 'event' ? undefined : 8),
    inputs,
    outputs: shapesOf(fragment.outputs) ?? [],
    isPayable: stateMutability === 'payable',
    isView: stateMutability === 'view' || stateMutability === 'pure',
  };
}

function shapesOf(parameters: readonly JsonFragmentType[] = []): Shape[] | undefined {
  const shapes = parameters.map(shapeOf);
  return shapes.every((shape) => shape !== undefined) ? shapes : undefined;
}

const WORD_BITS = { bool: 1, address: 160, function: 192 };

function shapeOf(parameter: JsonFragmentType): Shape | undefined {
  const { type = '', name = '', internalType } = parameter;
  const [, inner, suffix = '', length] = /^(.+)(\[(\d*)\])$/.exec(type) ?? [];
  if (inner) {
    const element = shapeOf({ ...parameter, type: inner });
    return (
      element && { kind: 'array', name, type: element.type + suffix, element, length: length ? +length : undefined }
    );
  }
  if (type === 'tuple') {
    const fields = shapesOf(parameter.components);
    return fields && { kind: 'tuple', name, type: `(${fields.map((field) => field.type).join()})`, fields };
  }
  if (type === 'bytes' || type === 'string') return { kind: type, name, type };
  const declared = /^(?:enum|contract) (?:[\w$]+\.)?([\w$]+)/.exec(internalType ?? '')?.[1];
  const word = { name, type, declared };
  if (type === 'bool' || type === 'address' || type === 'function')
    return { ...word, kind: type, bits: WORD_BITS[type] };
  const [, base, size] = /^(uint|int|bytes)(\d+)$/.exec(type) ?? [];
  if (base === 'bytes') return { ...word, kind: 'fixedBytes', bits: 8 * Number(size) };
  return base === 'uint' || base === 'int' ? { ...word, kind: base, bits: Number(size) } : undefined;
}

export function isWord(shape: Shape): shape is WordShape {
  return 'bits' in shape;
}

/** The shape of the part at `index` of an array or a tuple. */
export function partOf(shape: Shape, index: number): Shape {
  return shape.kind === 'array' ? shape.element : ((shape.kind === 'tuple' ? shape.fields[index] : undefined) ?? shape);
}

export function tupleOf(fields: readonly Shape[]): Shape {
  return { kind: 'tuple', name: '', type: 'tuple', fields };
}

/** Brings any number into the range of a type. */
export function fit({ kind, bits }: WordShape, value: bigint): bigint {
  if (kind === 'int') return BigInt.asIntN(bits, value);
  if (kind !== 'fixedBytes' && kind !== 'function') return BigInt.asUintN(bits, value);
  return (BigInt.asUintN(256, value) >> BigInt(256 - bits)) << BigInt(256 - bits);
}

/** A value somewhere inside a list of arguments. */
export interface Part {
  readonly shape: Shape;
  readonly value: Value;
  readonly path: readonly number[];
}

/** Every value in `values` at any depth, a list before its items. Of a long list, only the first items. */
export function partsOf(shape: Shape, values: readonly Value[], path: readonly number[] = []): Part[] {
  return values.slice(0, shape.kind === 'array' ? 6 : undefined).flatMap((value, index) => {
    const part = { shape: partOf(shape, index), value, path: [...path, index] };
    return typeof value === 'object' ? [part, ...partsOf(part.shape, value, part.path)] : part;
  });
}

export function replaceAt(values: readonly Value[], [index = 0, ...rest]: readonly number[], value: Value): Value[] {
  return values.with(index, rest.length > 0 ? replaceAt(values[index] as Value[], rest, value) : value);
}

const coder = AbiCoder.defaultAbiCoder();
const wireTypes = new WeakMap<Shape, ParamType>();

// Whole words encode alike, and spare ethers its checksums.
function wireName(shape: Shape): string {
  if (shape.kind === 'array') return `${wireName(shape.element)}[${shape.length ?? ''}]`;
  if (shape.kind === 'tuple') return `(${shape.fields.map(wireName).join()})`;
  return isWord(shape) ? (shape.kind === 'int' ? 'int256' : 'uint256') : 'bytes';
}

function wireType(shape: Shape): ParamType {
  const type = wireTypes.get(shape) ?? ParamType.from(wireName(shape));
  wireTypes.set(shape, type);
  return type;
}

const toWire = (value: Value): unknown =>
  typeof value === 'object' ? value.map(toWire) : typeof value === 'string' ? `0x${value}` : value;

const fromWire = (value: Value): Value =>
  typeof value === 'object' ? Array.from(value, fromWire) : typeof value === 'string' ? value.slice(2) : value;

export function encode(shapes: readonly Shape[], values: readonly Value[]): string {
  if (shapes.every(isWord)) return (values as readonly bigint[]).map(toWord).join('');
  return coder.encode(shapes.map(wireType), values.map(toWire)).slice(2);
}

/** Undefined if the data does not have that shape. */
export function decode(shapes: readonly Shape[], data: string): readonly Value[] | undefined {
  try {
    return shapes.length === 0 ? [] : (fromWire(coder.decode(shapes.map(wireType), `0x${data}`, true)) as Value[]);
  } catch {
    return undefined;
  }
}

/** The calldata of a call, or what follows the creation code. */
export function calldataOf({ kind, selector, inputs }: Entry, values: readonly Value[]): string {
  if (kind === 'fallback') return values[0] as string;
  return (kind === 'function' ? selector : '') + encode(inputs, values);
}
