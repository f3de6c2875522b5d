import { defineAdvice, layout, semantics, tree } from '../../src/toolkit.js';
import type { Callable, Expression, Node, Program, VariableDeclaration } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'flag-toggle',
  summary: 'A storage slot is set and cleared again within one call.',
  description: `
    Writing to a slot that holds zero costs 20,000 gas. Clearing it again earns most of that back, but refunds are
    capped at a fifth of the transaction's gas, so a cheap transaction loses much of it. A slot that goes from 1 to 2
    and back costs 2,900, nearly all refunded. From Solidity 0.8.28, on a chain with EIP-1153, a \`transient\` variable
    costs 100 for each access.

    It keeps quiet about a flag that shares its slot, which is then seldom zero, and one that starts out set.`,

  *run(file, program) {
    const names = file.contracts
      .flatMap((contract) => semantics.lineageOf(program, contract).contracts.flatMap(layout.storedVariablesOf))
      .map(({ name }) => name)
      .filter((name) => file.mentions(name));
    for (const callable of semantics.callablesWith(file, names, ['false', '0', 'delete'])) {
      if (!writesOneTwice(callable, names)) continue;
      const writes = tree
        .findAll(callable, 'Assignment', 'UnaryOperation')
        .flatMap((node) => writeAt(program, node) ?? []);
      const firsts = writes.filter((write) => writes.find(({ flag }) => flag === write.flag) === write);
      for (const { flag, at, clears } of firsts) {
        // Writes in the two branches of an `if` are alternatives.
        const block = at.parent?.parent?.type === 'Block' ? at.parent.parent : undefined;
        const last = writes.findLast((write) => write.flag === flag && write.at.parent?.parent === block);
        const startsClear = !flag.initialValue || isZero(program, flag.initialValue);
        if (clears || !last?.clears || !startsClear || !layout.hasSlotToItself(program, flag)) continue;
        yield {
          at,
          message:
            `\`${flag.name}\` goes from zero and back in one call, which costs 20,000 gas that a cheap transaction ` +
            'gets only partly refunded; switch between 1 and 2, or from 0.8.28 make it `transient`',
        };
      }
    }
  },
});

function writesOneTwice(callable: Callable, names: readonly string[]): boolean {
  const words = semantics.tokenTextsOf(callable);
  const written = words.filter(
    (word, at) => (words[at + 1] === '=' || words[at - 1] === 'delete') && names.includes(word),
  );
  return new Set(written).size < written.length;
}

function isZero(program: Program, value: Expression): boolean {
  const inner = tree.unwrap(value);
  return inner.type === 'BooleanLiteral' ? !inner.value : semantics.integerValue(program, inner) === 0n;
}

function writeAt(program: Program, at: Node): { flag: VariableDeclaration; at: Node; clears: boolean } | undefined {
  const assignment = at.type === 'Assignment' && at.operator === '=' ? at : undefined;
  const target = at.type === 'UnaryOperation' && at.operator === 'delete' ? at.subExpression : assignment?.left;
  const flag = target && semantics.variableOf(program, target);
  if (!flag || !tree.isStateVariable(flag) || !semantics.isValueType(semantics.typeOfVariable(program, flag)))
    return undefined;
  return { flag, at, clears: !assignment || isZero(program, assignment.right) };
}
