// Finds code whose meaning depends on where the compiler puts state variables.
import type { Callable, ContractDefinition, Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, findAll, isCallable, isLocal, ofType, subtree, unwrap } from '../../syntax/walk.js';
import { calledExpression, calleeOf } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { integerValue } from '../semantics/constants.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { signatureOf } from '../semantics/inheritance.js';
import { originsOf } from '../semantics/origins.js';
import { constantInAssembly } from '../semantics/assembly-constants.js';
import { memoized, type Program } from '../program/program.js';
import { argumentsFor, referencesTo, variableOf } from '../semantics/references.js';
import { visibilityOf } from '../semantics/scopes.js';
import { locationOf } from '../semantics/types.js';
import { codeOf, identifiersIn } from '../semantics/identifiers.js';

// State variables lie near slot 0, so a slot that was picked by a hash is clear of them in any order.
const FAR = 2n ** 64n;

/**
 * Where the code of a deployed contract picks a slot by a number that may be a state variable's. Two ways are harmless:
 * a constant far from slot 0, and a slot that is worked out from a storage pointer, which moves along with it.
 */
export const slotNumberIn = memoized((program, contract: ContractDefinition): Node | undefined => {
  const code = codeOf(program, contract);
  const callables = code.filter(isCallable);
  const operands = callables.filter(mayNameSlot).flatMap((callable) => slotOperandsIn(program, callable));
  const seen = new Set<Node>();
  for (const operand of operands) {
    if (isFar(program, operand, callables) || isRelative(program, operand)) continue;
    const callable = callableOf(operand);
    const variable = variableOf(program, operand);
    const isPassed =
      variable && callable?.parameters.includes(variable) && referencesTo(program, variable).length === 1;
    if (!isPassed || !callable || !isOnlyCalledByName(callable)) return operand;
    if (seen.has(variable)) continue;
    seen.add(variable);
    operands.push(...passedFor(program, callable, callable.parameters.indexOf(variable), code));
  }
  return undefined;
});

/** Before 0.5.0 a storage pointer that is declared without a value points at slot 0, whatever lies there. */
export function strayPointerIn(program: Program, contract: ContractDefinition): VariableDeclaration | undefined {
  return codeOf(program, contract)
    .filter(({ file }) => !versionsOf(program, file).allFrom('0.5.0'))
    .flatMap((node) => findAll(node, 'VariableDeclarationStatement'))
    .flatMap(({ initialValue, variables }) => (initialValue ? [] : ofType(variables, 'VariableDeclaration')))
    .find((variable) => locationOf(typeOfVariable(program, variable)) === 'storage');
}

function isOnlyCalledByName(callable: Callable): boolean {
  const isFunction = callable.type === 'FunctionDefinition' && callable.kind === 'function';
  return isFunction && !['public', 'external'].includes(visibilityOf(callable));
}

function mayNameSlot(callable: Callable): boolean {
  const words = identifiersIn(callable);
  return words.has('assembly') && [...words].some((word) => /^(sload|sstore)$|(^|_)(slot|offset)$/.test(word));
}

function isSlotOf(program: Program, node: Node): boolean {
  if (node.type !== 'AssemblyIdentifier') return false;
  const variable = variableOf(program, node);
  return variable !== undefined && (node.member === 'slot' || node.name === `${variable.name}_slot`);
}

function isPointerRead(program: Program, node: Node): boolean {
  const variable = isSlotOf(program, node) ? variableOf(program, node) : undefined;
  const isTarget = node.parent?.type === 'AssemblyAssignment' && node.parent.expression !== node;
  return variable !== undefined && isLocal(variable) && !isTarget;
}

/** What assembly loads from, stores to or points a variable at, and each place of a state variable that it takes. */
function slotOperandsIn(program: Program, callable: Callable): Node[] {
  return subtree(callable).flatMap((node): Node[] => {
    if (node.type === 'AssemblyCall') {
      return ['sload', 'sstore'].includes(node.functionName) ? node.arguments.slice(0, 1) : [];
    }
    if (node.type === 'AssemblyAssignment') {
      return node.names.some((name) => isSlotOf(program, name)) ? [node.expression] : [];
    }
    // Assembly can name a variable in storage only for its slot, or for its offset in that.
    const variable = node.type === 'AssemblyIdentifier' ? variableOf(program, node) : undefined;
    const isBare = node.type === 'AssemblyIdentifier' && ['sload', 'sstore'].includes(node.name);
    return isBare || (variable && !isLocal(variable) && variable.mutability !== 'constant') ? [node] : [];
  });
}

function isRelative(program: Program, operand: Node): boolean {
  const callable = callableOf(operand);
  if (!callable) return false;
  if (isSlotOf(program, operand)) return isPointerRead(program, operand);
  const isConstant = (constantInAssembly(program, operand) ?? valueOf(program, operand)) !== undefined;
  if (isConstant || !findAll(callable, 'AssemblyIdentifier').some((node) => isPointerRead(program, node))) return false;
  // The pointer gets into a hash by way of memory.
  return originsOf(program, operand).some(
    (node) => isPointerRead(program, node) || (node.type === 'AssemblyCall' && node.functionName === 'keccak256'),
  );
}

function valueOf(program: Program, node: Node): bigint | undefined {
  return node.type.startsWith('Assembly') ? undefined : integerValue(program, node as Expression);
}

function isFar(program: Program, operand: Node, callables: readonly Callable[]): boolean {
  const value = constantInAssembly(program, operand) ?? valueOf(program, operand);
  if (value !== undefined) return value >= FAR;
  if (operand.type !== 'FunctionCall' || operand.arguments.length > 0) return false;
  const getters = callables.filter(({ name }) => name === nameOf(operand.expression));
  return (
    getters.length > 0 &&
    getters.every(({ body }) => {
      const [only] = body?.statements ?? [];
      return only?.type === 'ReturnStatement' && only.expression && (valueOf(program, only.expression) ?? 0n) >= FAR;
    })
  );
}

function nameOf(node: Node): string | undefined {
  return node.type === 'Identifier' ? node.name : node.type === 'MemberAccess' ? node.memberName : undefined;
}

/** What each use of a function passes for one parameter. A use that is not understood stands for itself. */
function passedFor(program: Program, callable: Callable, index: number, code: readonly Node[]): Node[] {
  return code
    .filter((caller) => identifiersIn(caller).has(callable.name))
    .flatMap((caller) => findAll(caller, 'Identifier', 'MemberAccess'))
    .flatMap((use): Node[] => {
      if (nameOf(use) !== callable.name) return [];
      const call = use.parent;
      if (call?.type !== 'FunctionCall' || calledExpression(call) !== use) return [use];
      const callee = calleeOf(program, call);
      if (callee.kind !== 'internal') return callee.kind === 'unknown' ? [use] : [];
      return callee.functions
        .filter(({ declaration }) => signatureOf(program, declaration) === signatureOf(program, callable))
        .map(({ declaration, access }) => unwrap(argumentsFor(call, declaration.parameters, access)[index] ?? use));
    });
}
