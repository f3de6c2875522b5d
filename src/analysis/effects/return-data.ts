// Assembly that may look at the return data of a call that was made elsewhere.
import type { Callable, Node } from '../../syntax/nodes.js';
import { findAll } from '../../syntax/walk.js';
import { CALLS } from '../semantics/instructions.js';

export const RETURN_DATA_INSTRUCTIONS = ['returndatasize', 'returndatacopy'];

/** The uses of return data in a function that may come before any call of their own `assembly` block. */
export function readsOfEarlierReturnData(callable: Callable): Node[] {
  return findAll(callable, 'AssemblyCall', 'AssemblyIdentifier')
    .filter((node) => RETURN_DATA_INSTRUCTIONS.includes(node.type === 'AssemblyCall' ? node.functionName : node.name))
    .filter((node) => !followsOwnCall(node));
}

/** Whether every path from the start of its `assembly` block to `node` makes a call. */
function followsOwnCall(node: Node): boolean {
  const { parent } = node;
  if (!parent?.type.startsWith('Assembly') || parent.type === 'AssemblyFunctionDefinition') return false;
  const parts = partsAlwaysRun(parent);
  return (parts.includes(node) ? parts.slice(0, parts.indexOf(node)) : parts).some(makesCall) || followsOwnCall(parent);
}

function makesCall(node: Node): boolean {
  return (node.type === 'AssemblyCall' && CALLS.has(node.functionName)) || partsAlwaysRun(node).some(makesCall);
}

/** In the order in which they run. Any other part of the node comes after them. */
function partsAlwaysRun(node: Node): readonly Node[] {
  switch (node.type) {
    case 'AssemblyBlock':
      return node.operations;
    case 'AssemblyCall':
      return node.arguments.toReversed();
    case 'AssemblyIf':
      return [node.condition];
    case 'AssemblySwitch':
    case 'AssemblyAssignment':
    case 'AssemblyLocalDefinition':
      return node.expression ? [node.expression] : [];
    default:
      return [];
  }
}
