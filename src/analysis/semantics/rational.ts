// Solidity computes on literals exactly, as fractions.
import type { NumberLiteral } from '../../syntax/nodes.js';

/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

// solc refuses a literal of more bits than this.
const MAX_BITS = 4096n;

const UNITS: Record<string, bigint> = {
  gwei: 10n ** 9n,
  szabo: 10n ** 12n,
  finney: 10n ** 15n,
  ether: 10n ** 18n,
  minutes: 60n,
  hours: 3600n,
  days: 86_400n,
  weeks: 604_800n,
  years: 31_536_000n,
};

export function whole(numerator: bigint): Rational {
  return { numerator, denominator: 1n };
}

export function asWhole(value: Rational | undefined): bigint | undefined {
  return value?.denominator === 1n ? value.numerator : undefined;
}

function fraction(numerator: bigint, denominator: bigint): Rational | undefined {
  if (denominator === 0n) return undefined;
  let [a, b] = [numerator, denominator];
  while (b !== 0n) [a, b] = [b, a % b];
  const divisor = a < 0n === denominator < 0n ? a : -a;
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

export function literalValue({ number, subdenomination }: NumberLiteral): Rational | undefined {
  const text = number.replaceAll('_', '').toLowerCase();
  const unit = UNITS[subdenomination ?? ''] ?? 1n;
  if (text.startsWith('0x')) return whole(BigInt(text) * unit);
  const [mantissa = '', exponent = '0'] = text.split('e');
  const [units = '', decimals = ''] = mantissa.split('.');
  const scale = calculate('**', whole(10n), whole(BigInt(exponent) - BigInt(decimals.length)));
  return scale && calculate('*', whole(BigInt(units + decimals) * unit), scale);
}

/** The exact result of an arithmetic or bitwise operator, or undefined if it has none. */
export function calculate(operator: string, left: Rational, right: Rational): Rational | undefined {
  const [a, b] = [left.numerator * right.denominator, right.numerator * left.denominator];
  const common = left.denominator * right.denominator;
  switch (operator) {
    case '+':
      return fraction(a + b, common);
    case '-':
      return fraction(a - b, common);
    case '*':
      return fraction(left.numerator * right.numerator, common);
    case '/':
      return fraction(a, b);
    case '%':
      return b === 0n ? undefined : fraction(a % b, common);
    case '**':
      return power(left, asWhole(right));
    default:
      return common === 1n ? bitwise(operator, a, b) : undefined;
  }
}

function power({ numerator, denominator }: Rational, exponent: bigint | undefined): Rational | undefined {
  if (exponent === undefined) return undefined;
  const size = exponent < 0n ? -exponent : exponent;
  const bits = BigInt(Math.max(numerator.toString(2).length, denominator.toString(2).length));
  if (size * bits > 2n * MAX_BITS) return undefined;
  return exponent < 0n
    ? fraction(denominator ** size, numerator ** size)
    : fraction(numerator ** size, denominator ** size);
}

function bitwise(operator: string, a: bigint, b: bigint): Rational | undefined {
  if (operator === '&') return whole(a & b);
  if (operator === '|') return whole(a | b);
  if (operator === '^') return whole(a ^ b);
  if (b < 0n || b > MAX_BITS) return undefined;
  if (operator === '<<') return whole(a << b);
  // How a negative number rounds changed in 0.5.0.
  return operator === '>>' && a >= 0n ? whole(a >> b) : undefined;
}
