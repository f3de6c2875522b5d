// What the sources say about values that matter to them.
import { bytesOfString, tokenize, type Token } from '../../syntax/tokens.js';
import type { CompiledSource } from '../compilation.js';
import { toHex } from './hex.js';

export interface Literals {
  readonly numbers: readonly bigint[];
  /** As hex. */
  readonly strings: readonly string[];
  readonly addresses: readonly bigint[];
  /** The number of members, by the enum's name. */
  readonly enums: ReadonlyMap<string, number>;
  readonly hasFunctionTypes: boolean;
}

const UNITS = new Map(
  Object.entries({
    gwei: 1e9,
    szabo: 1e12,
    finney: 1e15,
    ether: 1e18,
    minutes: 60,
    hours: 3600,
    days: 86_400,
    weeks: 604_800,
  }),
);

export function literalsOf(sources: readonly CompiledSource[]): Literals {
  const tokens = sources.flatMap(({ text }) => tokenize(text).tokens);
  const numbers = new Set<bigint>();
  const strings = new Set<string>();
  const addresses = new Set<bigint>();
  const enums = new Map<string, number>();
  let hasFunctionTypes = false;
  tokens.forEach((token, index) => {
    const next = tokens[index + 1]?.text ?? '';
    if (token.kind === 'number') {
      const value = valueOf(token.text, BigInt(UNITS.get(next) ?? 1));
      if (value !== undefined) numbers.add(value);
      // The low ones are precompiles, and all ones is a mask.
      if (value && value > 0xffffn && /^0x(?!f+$)[\da-f]{40}$/i.test(token.text)) addresses.add(value);
    } else if (token.kind === 'string' && tokens[index - 1]?.kind !== 'string') {
      const pieces = tokens.slice(
        index,
        seek(tokens, index, ({ kind }) => kind !== 'string'),
      );
      strings.add(toHex(Buffer.concat(pieces.map(bytesOfString))));
    } else if (token.text === 'enum') {
      const members = (seek(tokens, index, ({ text }) => text === '}') - index - 2) / 2;
      enums.set(next, Math.max(1, Math.min(Math.floor(members), enums.get(next) ?? 256)));
    } else if (token.text === 'function' && next === '(') {
      // Before 0.6 a fallback function starts the same way, and goes on to a body.
      hasFunctionTypes ||= tokens[seek(tokens, index, ({ text }) => text === ';' || text === '{')]?.text === ';';
    }
  });
  return { numbers: [...numbers], strings: [...strings], addresses: [...addresses], enums, hasFunctionTypes };
}

function seek(tokens: readonly Token[], from: number, isSought: (token: Token) => boolean): number {
  let index = from;
  while (index < tokens.length && !isSought(tokens[index] as Token)) index++;
  return index;
}

function valueOf(text: string, unit: bigint): bigint | undefined {
  const plain = text.replaceAll('_', '').toLowerCase();
  if (/^0x[\da-f]+$/.test(plain)) return BigInt(plain);
  const [match, whole = '', fraction = '', exponent = '0'] = /^(\d*)(?:\.(\d+))?(?:e(\d\d?))?$/.exec(plain) ?? [];
  if (!match) return undefined;
  return (BigInt(whole + fraction) * unit * 10n ** BigInt(exponent)) / 10n ** BigInt(fraction.length);
}
