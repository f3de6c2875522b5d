// Which modifiers a function may run, and which functions a modifier may be part of.
import type { Callable, ModifierDefinition, ModifierInvocation, Node } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, contractOf, findAll, isCallable, ofType } from '../../syntax/walk.js';
import type { Program } from '../program/program.js';
import { familyOf } from '../semantics/inheritance.js';
import { tokenTextsOf } from '../semantics/spelling.js';

/** Whether a node is the statement `_;` of a modifier. */
export function isPlaceholder(node: Node): boolean {
  const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
  return expression?.type === 'Identifier' && expression.name === '_' && isInModifier(node);
}

export function placeholdersIn(node: Node): Node[] {
  return isInModifier(node) ? findAll(node, 'ExpressionStatement').filter(isPlaceholder) : [];
}

function isInModifier(node: Node): boolean {
  return callableOf(node)?.type === 'ModifierDefinition';
}

/** The `m` of `m(x)` and of `Base.m(x)`. */
function nameOf(use: ModifierInvocation): string | undefined {
  return use.isQualified
    ? tokenTextsOf(use).find((word, index, all) => word !== '.' && all[index + 1] !== '.')
    : use.name;
}

function relatedCallables(program: Program, node: Node): Callable[] {
  const contract = contractOf(node);
  return (contract ? familyOf(program, contract) : []).flatMap(({ members }) => members.filter(isCallable));
}

/** Overrides included. There are none for the arguments of a base constructor, or if the modifier is out of sight. */
export function modifiersFor(program: Program, use: ModifierInvocation): ModifierDefinition[] {
  return ofType(relatedCallables(program, use), 'ModifierDefinition').filter(
    ({ name, isImplemented }) => isImplemented && name === nameOf(use),
  );
}

/** The functions whose run includes `callable`. A modifier that nothing uses stands for itself. */
export function functionsAround(program: Program, callable: Callable): Callable[] {
  const users = (callable.type === 'ModifierDefinition' ? relatedCallables(program, callable) : []).filter(
    ({ modifiers }) => modifiers.some((use) => nameOf(use) === callable.name),
  );
  return users.length > 0 ? users : [callable];
}

/** Whether a caller or a modifier may have another name for the memory of one of a function's variables. */
export function isSharedWithin({ parameters, modifiers }: Callable, variable: VariableDeclaration): boolean {
  const given = modifiers.flatMap((use) => findAll(use, 'Identifier'));
  return parameters.includes(variable) || given.some(({ name }) => name === variable.name);
}
