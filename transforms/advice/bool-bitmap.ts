import { defineAdvice, heuristics, layout, semantics } from '../../src/toolkit.js';
import type { Expression, Node, Program, Type } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'bool-bitmap',
  summary: 'A mapping from numbers to `bool` spends a slot on each bit.',
  description: `
    Each entry that is set takes a fresh slot, for 22,100 gas. A bitmap keeps 256 neighbouring keys in one slot, so all
    but the first of them cost 5,000. OpenZeppelin's \`BitMaps\` and Solady's \`LibBitmap\` do the arithmetic. It pays
    only where keys lie close together, like token ids or the indexes of an airdrop. It changes the storage layout, and
    a public mapping then needs a getter written by hand.

    It keeps quiet about keys that are visibly hashes or addresses, and a mapping that nothing sets to \`true\`.`,

  *run(file, program) {
    if (!file.mentions('mapping') || !file.mentions('bool')) return;
    for (const variable of file.contracts.flatMap(layout.storedVariablesOf)) {
      if (
        !semantics.tokenTextsOf(variable).includes('bool') ||
        !isFlagsByNumber(semantics.typeOfVariable(program, variable))
      )
        continue;
      const keys = semantics.referencesTo(program, variable).flatMap((reference) => keySetAt(reference) ?? []);
      if (keys.length === 0 || keys.some((key) => isScattered(program, key))) continue;
      yield {
        at: variable,
        message:
          `each entry of \`${variable.name}\` takes a fresh slot, for 22,100 gas; ` +
          'if the keys lie close together, a bitmap shares a slot among 256 and sets most for 5,000',
      };
    }
  },
});

function isFlagsByNumber(type: Type | undefined): boolean {
  if (type?.kind !== 'mapping') return false;
  return type.value.kind === 'bool' ? type.key.kind === 'integer' && !type.key.isSigned : isFlagsByNumber(type.value);
}

/** The last key of `flags[a][key] = true`. */
function keySetAt(node: Node): Expression | undefined {
  const { parent } = node;
  if (parent?.type === 'IndexAccess' && parent.base === node) return keySetAt(parent);
  const isSet = parent?.type === 'Assignment' && parent.right.type === 'BooleanLiteral' && parent.right.value;
  return isSet && node.type === 'IndexAccess' ? node.index : undefined;
}

function isScattered(program: Program, key: Expression): boolean {
  const value = heuristics.seenThroughLocal(program, key);
  const source = semantics.convertedValue(program, value);
  if (source) return semantics.typeOf(program, source)?.kind !== 'integer' || isScattered(program, source);
  return [...semantics.tokenTextsOf(key), ...semantics.tokenTextsOf(value)].some((word) =>
    /hash|nullifier|salt/i.test(word),
  );
}
