// The values that assembly is known to use.
import type { AssemblyIdentifier, Node } from '../../syntax/nodes.js';
import { closest, findAll } from '../../syntax/walk.js';
import type { Program } from '../program/program.js';
import { versionsOf } from './compilers.js';
import { definitionOfConstant, integerValue } from './constants.js';
import type { MemoryOperand } from './instructions.js';
import { referencesTo, variableOf } from './references.js';

/** The value of a number, a constant, or a local that is set once to a constant. */
export function constantInAssembly(program: Program, node: Node): bigint | undefined {
  if (node.type === 'AssemblyNumber') return node.value;
  const variable = variableOf(program, node);
  if (!variable || node.type !== 'AssemblyIdentifier' || node.member || mayBeHidden(program, node)) return undefined;
  const { parent } = variable;
  const isSetOnce = parent?.type === 'VariableDeclarationStatement' && referencesTo(program, variable).length === 1;
  const value = isSetOnce ? parent.initialValue : definitionOfConstant(program, node);
  return value ? integerValue(program, value) : undefined;
}

/** Where a range of memory starts and how long it is, as far as those are constants. */
export function constantRangeOf(
  program: Program,
  { address, size }: MemoryOperand,
): { readonly at?: bigint | undefined; readonly size?: bigint | undefined } {
  const length = typeof size === 'bigint' ? size : constantInAssembly(program, size);
  return { at: constantInAssembly(program, address), size: length };
}

/** Before 0.6.0 a variable of assembly, or a parameter of one of its functions, could take a name from outside. */
function mayBeHidden(program: Program, node: AssemblyIdentifier): boolean {
  const assembly = versionsOf(program, node.file).allFrom('0.6.0')
    ? undefined
    : closest(node, 'InlineAssemblyStatement');
  if (!assembly) return false;
  return (
    closest(node, 'AssemblyFunctionDefinition') !== undefined ||
    findAll(assembly, 'AssemblyLocalDefinition').some(({ names }) => names.includes(node.name))
  );
}
