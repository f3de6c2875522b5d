// Who may call whom, going by its name wherever a reference is not resolved.
import type { Callable, ContractDefinition, Expression, Identifier, MemberAccess, Node } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { callableOf, isCallable, isLocal, unwrap } from '../../syntax/walk.js';
import { convertedValue } from '../semantics/calls.js';
import { isWritten } from './data-uses.js';
import { filesContaining, inOrder } from '../program/facts.js';
import { shippedAmong } from '../semantics/imports.js';
import { canBeOverridden, namesOf } from '../semantics/inheritance.js';
import { CALLS, memoryWrittenBy } from '../semantics/instructions.js';
import { closure, memoized, type Program } from '../program/program.js';
import { argumentsFor, callOf, referencesTo, referentsOf, variableOf } from '../semantics/references.js';
import { visibilityOf } from '../semantics/scopes.js';
import type { Effect } from './trace.js';
import { reachedByName } from '../semantics/identifiers.js';

/** Those of some files that ship or are the project's own, which leaves out the libraries that only tests use. */
export function relevantAmong(program: Program, files: readonly SourceFile[]): SourceFile[] {
  const own = files.filter((file) => program.sourceOf(file).role !== 'dependency');
  return inOrder(shippedAmong(program, files), own);
}

export function isEntryPoint(member: Callable | VariableDeclaration): boolean {
  return member.parent?.type === 'ContractDefinition' && ['public', 'external'].includes(visibilityOf(member));
}

/** Where a function or a state variable may be named: by itself, as an override, or through any address. */
export const namingsOf = memoized((program, member: Callable | VariableDeclaration): (Identifier | MemberAccess)[] => {
  if (member.name === '') return [];
  const holders = filesContaining(program, member.name);
  const names = member.parent?.type === 'SourceUnit' ? namesOf(member, holders) : [member.name];
  const mayMean = (node: Identifier | MemberAccess): boolean => {
    const referents = referentsOf(program, node);
    return (
      referents.length === 0 ||
      referents.some(({ declaration, access }) => {
        if (access === 'external') return isEntryPoint(member);
        const isOverridden = isCallable(member) && isCallable(declaration) && canBeOverridden(program, declaration);
        return declaration === member || (isOverridden && declaration.parameters.length === member.parameters.length);
      })
    );
  };
  return relevantAmong(program, inOrder(...names.map((name) => filesContaining(program, name))))
    .flatMap((file) => file.find(['Identifier', 'MemberAccess'], names))
    .filter((node) => names.includes(node.type === 'Identifier' ? node.name : node.memberName) && mayMean(node));
});

/** False for an internal function of a dependency that nothing in use calls. Most of a library is of that kind. */
export function isInUse(program: Program, code: Node): boolean {
  const isRoot = (callable: Callable | undefined): boolean =>
    callable?.type !== 'FunctionDefinition' ||
    callable.kind !== 'function' ||
    isEntryPoint(callable) ||
    program.sourceOf(callable.file).role !== 'dependency';
  return closure([callableOf(code)], (callable) =>
    callable && !isRoot(callable) ? namingsOf(program, callable).map(callableOf) : [],
  ).some(isRoot);
}

/**
 * The expressions that a value may come from, seen through conversions, locals that are set once and the parameters of
 * internal functions. Where it cannot be followed further, the name itself is among them.
 */
export function provenanceOf(program: Program, value: Node): Node[] {
  const found: Node[] = [];
  closure([value], (node) => {
    const next = givenTo(program, node);
    if (!next) found.push(node);
    return next ?? [];
  });
  return found;
}

function givenTo(program: Program, node: Node): Node[] | undefined {
  const inner = node.type === 'TupleExpression' ? unwrap(node) : convertedValue(program, node as Expression);
  if (inner && inner !== node) return [inner];
  const variable = variableOf(program, node);
  const owner = variable && isLocal(variable) ? callableOf(variable) : undefined;
  if (!variable || !owner || referencesTo(program, variable).some((use) => mayAlter(program, use))) return undefined;
  const { parent } = variable;
  if (parent?.type === 'VariableDeclarationStatement')
    return parent.variables.length === 1 && parent.initialValue ? [parent.initialValue] : undefined;

  const index = owner.parameters.indexOf(variable);
  const isInternal = owner.type === 'FunctionDefinition' && owner.kind === 'function' && !isEntryPoint(owner);
  if (index < 0 || !isInternal) return undefined;
  const given = namingsOf(program, owner)
    .filter((naming) => isInUse(program, naming))
    .map((naming) => {
      const [call, access] = [callOf(naming), referentsOf(program, naming)[0]?.access];
      return call && access && argumentsFor(call, owner.parameters, access)[index];
    });
  // With no caller in the project, it is meant for callers elsewhere.
  return given.length > 0 && given.every((argument) => !!argument) ? given : undefined;
}

/** Whether a use of a local may assign it or a part of it. In assembly, only a load and a call's input surely do not. */
function mayAlter(program: Program, use: Node): boolean {
  if (use.type !== 'AssemblyIdentifier')
    return isWritten(use) || (use.parent?.type === 'IndexAccess' && isWritten(use.parent));
  let operand: Node = use;
  while (operand.parent?.type === 'AssemblyCall' && operand.parent.functionName === 'add') operand = operand.parent;
  const { parent } = operand;
  if (parent?.type !== 'AssemblyCall') return true;
  const isOutput = memoryWrittenBy(parent)?.address === operand;
  return isOutput || !(parent.functionName === 'mload' || CALLS.has(parent.functionName));
}

/** What the unresolved calls and modifiers among some effects, such as `Base.modifier`, may run in a contract. */
export function unresolvedCallees(
  program: Program,
  contract: ContractDefinition,
  effects: readonly Effect[],
): Callable[] {
  const nodes = effects.filter(({ kind }) => kind === 'unresolved').map(({ node }) => node);
  return nodes.length > 0 ? reachedByName(program, contract, nodes).filter(isCallable) : [];
}
