import { defineAdvice, heuristics, layout, semantics, tree } from '../../src/toolkit.js';
import type { Node } from '../../src/toolkit.js';

const SLOT_BYTES = 32;

export default defineAdvice({
  id: 'unpacked-small-integer',
  summary: 'A narrow state variable has a whole slot to itself.',
  description: `
    A narrow integer saves storage only if it shares its slot. Alone, it takes the same slot as a \`uint256\`, and each
    write has to read the slot and mask the value in. Widen it, unless its range is a limit that the contract relies
    on, or an interface fixes the type of its getter.

    It keeps quiet about a variable that is written only at set-up, one that another order of declarations would pack,
    one that a derived contract packs, and one of an abstract contract, whose neighbours are not settled.`,

  *run(file, program) {
    for (const contract of file.contracts.filter(({ kind }) => kind === 'contract')) {
      for (const variable of layout.storedVariablesOf(contract)) {
        const type =
          variable.typeName?.type === 'ElementaryTypeName' ? semantics.typeOfVariable(program, variable) : undefined;
        if (type?.kind !== 'integer' || type.bits === 256 || !layout.hasSlotToItself(program, variable)) continue;
        const others =
          layout.layoutOf(program, contract)?.placements.filter((other) => other.variable !== variable) ?? [];
        if (others.some(({ bytes }) => bytes + type.bits / 8 <= SLOT_BYTES)) continue;
        if (!semantics.referencesTo(program, variable).some(isLaterWrite)) continue;
        yield {
          at: variable,
          message:
            `\`${variable.name}\` shares its slot with nothing, so its ${type.bits} bits save no storage and each write ` +
            `pays to mask them; make it \`${type.isSigned ? 'int' : 'uint'}256\` unless the range matters`,
        };
      }
    }
  },
});

function isLaterWrite(reference: Node): boolean {
  const { parent } = reference;
  const callable = tree.callableOf(reference);
  if (!callable || heuristics.runsOnce(callable)) return false;
  if (parent?.type === 'Assignment') return parent.left === reference;
  return parent?.type === 'UnaryOperation' && ['++', '--'].includes(parent.operator);
}
