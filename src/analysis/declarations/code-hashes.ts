import type { SourceFile } from '../../syntax/source-file.js';
import { ancestors, callableOf, findAll, ofType } from '../../syntax/walk.js';
import { keccakOf } from '../semantics/constants.js';
import { digested } from '../program/facts.js';

const WORD = /^(0x|hex["'])[\da-f]{64}["']?$/i;
const HASH_NAME = /(init|creation|byte)_?code_?hash|init_?code_?(pair|pool)|(pair|pool)_?code_?hash/i;

function digitsOf(literal: string): string | undefined {
  return /^(?:0x|hex["'])((?:[\da-f]{2})+)["']?$/i.exec(literal.replaceAll('_', ''))?.[1];
}

/** Code that a file spells out in hex, as CREATE3 does its proxy, is not compiled, so no fix changes its hash. */
function hashesOfFixedCode(file: SourceFile): Set<bigint> {
  const codes = new Set(file.tokens.flatMap(({ text }) => digitsOf(text) ?? []));
  return new Set([...codes].map((digits) => keccakOf(Buffer.from(digits, 'hex'))));
}

/** Where a file has 32-byte literals that seem to be the hash of some code, as CREATE2 address calculations pin it. */
export const pinnedCodeHashes = digested('hashes', (file): number[] => {
  const isAddressed = file.tokens.some(
    ({ text }) => /^hex["']ff["']$/i.test(text) || HASH_NAME.test(text) || text === '0xff',
  );
  const words = isAddressed ? file.tokens.filter(({ text }) => WORD.test(text)) : [];
  const fixed = words.length > 0 ? hashesOfFixedCode(file) : undefined;
  return ofType(
    words.flatMap((word) => file.nodesAt(word)),
    'NumberLiteral',
    'StringLiteral',
  )
    .filter((literal) => {
      if (fixed?.has(BigInt(`0x${digitsOf(file.textOf(literal)) ?? 0}`))) return false;
      const around = ancestors(literal);
      const named = ofType(around, 'VariableDeclaration', 'VariableDeclarationStatement').flatMap((node) =>
        findAll(node, 'VariableDeclaration'),
      );
      if (named.some(({ name }) => HASH_NAME.test(name)) || HASH_NAME.test(callableOf(literal)?.name ?? ''))
        return true;
      const firsts = ofType(around, 'FunctionCall').flatMap((call) =>
        call.arguments.length === 4 ? (call.arguments[0] ?? []) : [],
      );
      return firsts.some((first) => file.tokensIn(first).some(({ text }) => /^(hex["']ff["']|0xff)$/i.test(text)));
    })
    .map(({ start }) => start);
});
