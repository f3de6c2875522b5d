// Memory is never freed within a frame, and each word costs more than the last. An external call starts from none.
import { effects, flow, isRefusal, semantics, tree } from '../../src/toolkit.js';
import type { Callable, ContractDefinition, Expression, FunctionCall, Node, Program, Type } from '../../src/toolkit.js';

/** A kilobyte. It outweighs the saved call only beside some hundred kilobytes of the caller's. */
const FEW_WORDS = 32;

/** The parts of some functions that are not known to leave the free memory pointer where it is. */
export function allocationsIn(program: Program, callables: readonly Callable[]): Node[] {
  const mayAllocate = (node: Node): boolean => {
    if (node.type === 'VariableDeclaration') {
      const type = semantics.typeOfVariable(program, node);
      return !type || semantics.locationOf(type) === 'memory';
    }
    if (node.type === 'TupleExpression') return node.isArray;
    if (node.type === 'MemberAccess') return semantics.locationOf(semantics.typeOf(program, node)) === 'memory';
    if (node.type !== 'FunctionCall') return false;
    const callee = semantics.calleeOf(program, node);
    if (callee.kind === 'internal' || callee.kind === 'inert') return false;
    if (callee.kind === 'conversion') return semantics.locationOf(semantics.typeOf(program, node)) === 'memory';
    const inPlace = ['require', 'assert', 'addmod', 'mulmod', 'blockhash', 'gasleft', 'array.pop', 'array.push'];
    return callee.kind !== 'builtin' || !(inPlace.includes(callee.name) || callee.name.startsWith('valueType.'));
  };
  return callables
    .flatMap((callable) => tree.subtree(callable))
    .filter((node) => mayAllocate(node) && !flow.leadsToRevert(program, node));
}

/**
 * The allocation with which a call of `target` may pass a few words. Its parameters and its result do not count, since
 * an external call puts them in the caller's memory too.
 */
export function largeAllocationIn(
  program: Program,
  callables: readonly Callable[],
  target: Callable,
  contract: ContractDefinition,
): Node | undefined {
  const isResult = (node: Node): boolean => {
    const { parent } = node;
    if (parent?.type === 'ReturnStatement') return true;
    const isAssigned = parent?.type === 'Assignment' && parent.right === node;
    return (
      isAssigned && target.returnParameters.some((result) => result === semantics.variableOf(program, parent.left))
    );
  };
  let words = 0;
  return allocationsIn(program, callables).find((node) => {
    const size = node.parent === target ? 0 : wordsAllocatedBy(program, node);
    if (size === 0) return false;
    const isRepeated = repeaterOf(program, node, contract, callables) !== undefined;
    if (!isRepeated && tree.callableOf(node) === target && isResult(node)) return false;
    words += isRepeated ? Infinity : size;
    return words > FEW_WORDS;
  });
}

/** Whether `call` is all that allocates in its frame, so that the callee's memory starts where it did. */
export function isOnlyAllocation(program: Program, call: FunctionCall, contract: ContractDefinition): boolean {
  const caller = tree.callableOf(call);
  if (caller?.type !== 'FunctionDefinition' || caller.name === '') return false;
  const code = semantics.derivedContractsOf(program, contract).flatMap((derived) => semantics.codeOf(program, derived));
  if (code.some((member) => member !== caller && semantics.tokenTextsOf(member).includes(caller.name))) return false;
  const reach = effects.reachOf(program, contract, caller);
  return !isRefusal(reach) && allocationsIn(program, reach.callables).every((node) => node === call);
}

/** Infinite if it is not known. */
function wordsAllocatedBy(program: Program, node: Node): number {
  if (node.type === 'FunctionCall') return wordsForCall(program, node);
  if (node.type !== 'VariableDeclaration') return wordsOfValue(program, node as Expression);
  const { parent } = node;
  const value = parent?.type === 'VariableDeclarationStatement' ? parent.initialValue : null;
  // A value that is in memory already only gets another name.
  if (value && semantics.locationOf(semantics.typeOf(program, value)) === 'memory') return 0;
  return value ? wordsOfValue(program, value) : wordsOfType(program, semantics.typeOfVariable(program, node));
}

function wordsForCall(program: Program, call: FunctionCall): number {
  const callee = semantics.calleeOf(program, call);
  const { kind } = callee;
  const [first] = call.arguments;
  if (kind === 'allocation') {
    const [length, type] = [first && semantics.integerValue(program, first), semantics.typeOf(program, call)];
    const element = type?.kind === 'array' ? wordsOfType(program, type.element) : 1 / 32;
    return length === undefined ? Infinity : 1 + Number(length) * element;
  }
  const operands = call.arguments.reduce((sum, argument) => sum + wordsOfValue(program, argument), 1);
  // The size of what `abi.encode` and `concat` give follows from their operands.
  const isJoining = kind === 'builtin' && (callee.name.startsWith('abi.encode') || callee.name.endsWith('.concat'));
  if (isJoining || kind === 'conversion' || kind === 'struct') return operands;
  if (kind === 'builtin' && semantics.isValueType(semantics.typeOf(program, call))) return 1;
  return operands + wordsOfValue(program, call);
}

function wordsOfValue(program: Program, value: Expression): number {
  if (value.type === 'StringLiteral') return 2 + value.bytes.length / 32;
  return wordsOfType(program, semantics.typeOf(program, value));
}

function wordsOfType(program: Program, type: Type | undefined): number {
  const total = (parts: readonly (Type | undefined)[]): number =>
    parts.reduce((sum, part) => sum + wordsOfType(program, part), 0);
  if (type?.kind === 'array')
    return type.length === undefined ? Infinity : Number(type.length) * wordsOfType(program, type.element);
  if (type?.kind === 'struct') return total(semantics.partsOfType(program, type));
  if (type?.kind === 'tuple') return total(type.components);
  return type && !semantics.locationOf(type) ? 1 : Infinity;
}

/**
 * A loop or a recursive function that may evaluate `node` many times in one frame. It is looked for in `callables`, or else
 * in all code of the contract and of those derived from it.
 */
export function repeaterOf(
  program: Program,
  node: Node,
  contract: ContractDefinition,
  callables?: readonly Callable[],
): Node | undefined {
  const contexts = semantics.derivedContractsOf(program, contract);
  const caller = tree.callableOf(node) ?? node;
  const leadsTo = (code: Node, goal: Node): boolean =>
    [...effects.trace(program, [code], { contexts, followNames: true })].some(
      (effect) =>
        effect.kind === 'calls-pointer' ||
        ('callable' in effect
          ? effect.callable === goal
          : code !== goal && effect.kind === 'runs-function' && effect.via === effect.node),
    );
  const code: readonly Node[] = callables ?? [
    ...new Set(contexts.flatMap((derived) => semantics.codeOf(program, derived))),
  ];
  const loops = code
    .filter((member) => semantics.tokenTextsOf(member).some((word) => word === 'for' || word === 'while'))
    .flatMap((member) => tree.findAll(member, 'ForStatement', 'WhileStatement', 'DoWhileStatement'));
  const isRecursive = (member: Node): boolean =>
    member.type === 'FunctionDefinition' && (member === caller || leadsTo(member, caller)) && leadsTo(member, member);
  return (
    tree.ancestors(node).find(tree.isLoop) ?? loops.find((loop) => leadsTo(loop, caller)) ?? code.find(isRecursive)
  );
}
