import { lineageOf } from './inheritance.js';
import type { Program } from '../program/program.js';
import { asWhole } from './rational.js';
import { fits, locationOf, mobileType, typeKey, type Type } from './types.js';

/**
 * Whether a value converts implicitly. Undefined where that is not known, or where it changed between releases: before
 * 0.5.0, for one, numbers converted to addresses and to bytes.
 */
export function converts(program: Program, from: Type | undefined, to: Type | undefined): boolean | undefined {
  if (!from || !to) return undefined;
  switch (from.kind) {
    case 'numberLiteral': {
      const value = asWhole(from.value);
      if (to.kind === 'integer') return value !== undefined && (fits(value, to) || (value < 0n && undefined));
      return to.kind === 'fixedBytes' || to.kind === 'address' ? undefined : false;
    }
    case 'stringLiteral':
      return to.kind === 'fixedBytes'
        ? undefined
        : ['string', 'bytes'].includes(to.kind) && locationOf(to) !== 'storage';
    case 'integer':
      if (to.kind !== 'integer') return to.kind === 'address' && !from.isSigned && from.bits <= 160 ? undefined : false;
      if (from.isSigned === to.isSigned) return from.bits <= to.bits;
      return !from.isSigned && from.bits < to.bits ? undefined : false;
    case 'fixedBytes':
      return to.kind === 'fixedBytes' && from.size <= to.size;
    case 'address':
      return to.kind === 'address' && (!to.isPayable || from.isPayable || undefined);
    case 'contract': {
      if (to.kind !== 'contract') return to.kind === 'address' ? undefined : false;
      const { contracts, unresolved } = lineageOf(program, from.definition);
      return contracts.includes(to.definition) || (unresolved ? undefined : false);
    }
    case 'function':
      return to.kind === 'function' ? undefined : false;
    default:
      return typeKey(from) === typeKey(to) && (locationOf(to) === 'memory' || locationOf(to) === locationOf(from));
  }
}

/** The type in which a binary operator or a conditional combines two values. */
export function commonType(program: Program, a: Type | undefined, b: Type | undefined): Type | undefined {
  const [first, second] = [mobileType(a), mobileType(b)];
  if (converts(program, b, first)) return first;
  if (converts(program, a, second)) return second;
  // A hex literal stands for fixed bytes of its own length, and nothing else would compile.
  return a?.kind === 'numberLiteral' && b?.kind === 'fixedBytes'
    ? b
    : b?.kind === 'numberLiteral' && a?.kind === 'fixedBytes'
      ? a
      : undefined;
}
