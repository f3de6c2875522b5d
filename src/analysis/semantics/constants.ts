// Values that are known at compile time. An expression that would revert, or wrap round, has none.
import { createRequire } from 'node:module';
import type * as Sha3 from '@noble/hashes/sha3';
import type { BinaryOperation, Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import { closest, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, convertedValue } from './calls.js';
import { versionsOf } from './compilers.js';
import { typeOf } from './expression-types.js';
import { memoized, type Program } from '../program/program.js';
import { asWhole, calculate, literalValue, whole } from './rational.js';
import { variableOf } from './references.js';
import { fits, rangeOfType, type Type } from './types.js';

const require = createRequire(import.meta.url);

/** The expression that a constant was declared with. */
export function definitionOfConstant(program: Program, reference: Node): Expression | undefined {
  const variable = variableOf(program, reference);
  return variable?.mutability === 'constant' ? (variable.initialValue ?? undefined) : undefined;
}

/** The value of a constant integer, address or fixed-bytes expression. */
export const integerValue: (program: Program, expression: Expression) => bigint | undefined = memoized(
  (program, expression: Expression): bigint | undefined => {
    const node = unwrap(expression);
    const type = typeOf(program, node);
    if (type?.kind === 'numberLiteral') return asWhole(type.value);
    if (node.type === 'NumberLiteral') return asWhole(literalValue(node));
    if (!type) return undefined;
    const source = definitionOfConstant(program, node) ?? convertedValue(program, node);
    if (source) return convert(program, source, type);
    if (node.type === 'BinaryOperation') return operate(program, node, type);
    if (node.type === 'FunctionCall') return hash(program, node);
    if (node.type === 'UnaryOperation') {
      const value = integerValue(program, node.subExpression);
      if (value === undefined) return undefined;
      return node.operator === '~' ? truncate(~value, type) : node.operator === '-' ? exactly(-value, type) : undefined;
    }
    const isLimit = node.type === 'MemberAccess' && typeOf(program, node.expression)?.kind === 'typeInfo';
    return isLimit && type.kind === 'integer'
      ? rangeOfType(type)[node.memberName === 'min' ? 'min' : 'max']
      : undefined;
  },
  () => undefined,
);

/** The content of a constant string or `bytes` expression. */
export const bytesValue: (program: Program, expression: Expression) => Uint8Array | undefined = memoized(
  (program, expression: Expression): Uint8Array | undefined => {
    const node = unwrap(expression);
    if (node.type === 'StringLiteral') return node.bytes;
    if (!['string', 'bytes'].includes(typeOf(program, node)?.kind ?? '')) return undefined;
    const source = definitionOfConstant(program, node) ?? convertedValue(program, node);
    if (source) return bytesValue(program, source);
    if (node.type !== 'FunctionCall' || builtinCalledBy(program, node) !== 'abi.encode') return undefined;
    const words = node.arguments.map((argument) => wordOf(program, argument));
    return words.every((word) => word !== undefined) ? Buffer.from(words.join(''), 'hex') : undefined;
  },
  () => undefined,
);

function wordOf(program: Program, expression: Expression): string | undefined {
  const value = integerValue(program, expression);
  const type = typeOf(program, expression);
  if (value === undefined || (type?.kind === 'fixedBytes' && type.size !== 32)) return undefined;
  return BigInt.asUintN(256, value).toString(16).padStart(64, '0');
}

function hash(program: Program, call: FunctionCall): bigint | undefined {
  const [argument, ...more] = call.arguments;
  const isHash = argument && more.length === 0 && builtinCalledBy(program, call) === 'keccak256';
  const bytes = isHash ? bytesValue(program, argument) : undefined;
  return bytes && keccakOf(bytes);
}

export function keccakOf(bytes: Uint8Array): bigint {
  return fromBytes((require('@noble/hashes/sha3') as typeof Sha3).keccak_256(Uint8Array.from(bytes)));
}

function fromBytes(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);
}

function truncate(value: bigint, type: Type): bigint | undefined {
  if (type.kind === 'integer')
    return type.isSigned ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
  if (type.kind === 'fixedBytes') return BigInt.asUintN(8 * type.size, value);
  return type.kind === 'address' || type.kind === 'contract' ? BigInt.asUintN(160, value) : undefined;
}

function exactly(value: bigint, type: Type): bigint | undefined {
  return type.kind === 'integer' && fits(value, type) ? value : undefined;
}

function convert(program: Program, source: Expression, to: Type): bigint | undefined {
  const from = typeOf(program, source);
  const text = from?.kind === 'stringLiteral' ? bytesValue(program, source) : undefined;
  const value = text ? fromBytes(text) : integerValue(program, source);
  if (value === undefined) return undefined;
  // Bytes are aligned to the left, so they grow and shrink on the right.
  const size = text?.length ?? (from?.kind === 'fixedBytes' ? from.size : undefined);
  return truncate(size !== undefined && to.kind === 'fixedBytes' ? value << BigInt(8 * (to.size - size)) : value, to);
}

function operate(program: Program, { operator, left, right }: BinaryOperation, type: Type): bigint | undefined {
  const isShift = operator === '<<' || operator === '>>';
  const a = convert(program, left, type);
  const b = isShift || operator === '**' ? integerValue(program, right) : convert(program, right, type);
  if (a === undefined || b === undefined) return undefined;
  const exact = calculate(operator, whole(a), whole(b));
  if (!exact) return undefined;
  const value = exact.numerator / exact.denominator;
  return isShift || ['&', '|', '^'].includes(operator) ? truncate(value, type) : exactly(value, type);
}

/** Whether arithmetic at a place reverts on overflow with every compiler that the file allows. */
export function isChecked(program: Program, node: Node): boolean {
  return versionsOf(program, node.file).allFrom('0.8.0') && !closest(node, 'UncheckedStatement');
}

export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
}

/** The least and greatest value that an integer expression can have. */
export function boundsOf(program: Program, expression: Expression): Bounds | undefined {
  const node = unwrap(expression);
  const value = integerValue(program, node);
  if (value !== undefined) return { min: value, max: value };
  const type = typeOf(program, node);
  if (type?.kind !== 'integer') return undefined;
  const full = rangeOfType(type);

  const source = convertedValue(program, node);
  const converted = source && boundsOf(program, source);
  if (converted) return fits(converted.min, type) && fits(converted.max, type) ? converted : full;
  if (node.type !== 'BinaryOperation' || type.isSigned) return full;
  const [a, b] = [boundsOf(program, node.left), boundsOf(program, node.right)];
  if (!a || !b) return full;
  if (node.operator === '/' && b.min > 0n) return { min: 0n, max: a.max / b.min };
  if (!isChecked(program, node)) return full;
  if (node.operator === '-') return { min: 0n, max: a.max - b.min };
  if (node.operator === '+') return { min: a.min + b.min, max: a.max + b.max < full.max ? a.max + b.max : full.max };
  return full;
}
