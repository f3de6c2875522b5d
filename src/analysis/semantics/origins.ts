// What a value may have been worked out from, within its own function.
import type { Node } from '../../syntax/nodes.js';
import { callableOf, children, findAll, subtree } from '../../syntax/walk.js';
import { closure, memoized, type Program } from '../program/program.js';

function nameOf(node: Node): string | undefined {
  const isPlain = node.type === 'Identifier' || (node.type === 'AssemblyIdentifier' && !node.member);
  return isPlain ? node.name : undefined;
}

/** The values that each name in a function is ever given. The locals of assembly have no declaration to go by. */
const valuesIn = memoized((_, code: Node) => {
  const values = new Map<string, Node[]>();
  const add = (names: readonly (string | undefined)[], given: readonly Node[]): void => {
    for (const name of names) if (name) values.set(name, [...(values.get(name) ?? []), ...given]);
  };
  for (const node of subtree(code)) {
    if (node.type === 'AssemblyLocalDefinition') add(node.names, children(node));
    else if (node.type === 'AssemblyAssignment') add(node.names.map(nameOf), [node.expression]);
    else if (node.type === 'Assignment') add(findAll(node.left, 'Identifier').map(nameOf), [node.right]);
    else if (node.type === 'VariableDeclarationStatement' && node.initialValue) {
      add(
        node.variables.map((variable) => variable?.name),
        [node.initialValue],
      );
    }
  }
  return values;
});

/** The parts of an expression, in Solidity or in assembly, with those of every value that a name in it is given. */
export function originsOf(program: Program, expression: Node): Node[] {
  const values = valuesIn(program, callableOf(expression) ?? expression);
  return closure([expression], (node) => [...children(node), ...(values.get(nameOf(node) ?? '') ?? [])]);
}
