// An external call gives its callee a frame of its own: a sender, call data, fresh memory, a place to return from.
// These questions tell whether code could notice sharing its caller's frame.
import type { Callable, ContractDefinition, FunctionDefinition, MemberAccess, Node } from '../../syntax/nodes.js';
import type { AssemblyIdentifier } from '../../syntax/nodes.js';
import { callableOf, closest, contractOf, findAll, isStateVariable, subtree } from '../../syntax/walk.js';
import { unresolvedCallees } from './callers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { quote } from '../semantics/causes.js';
import { isRefusal, refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import {
  canBeOverridden,
  deploymentCodeOf,
  gapInFamily,
  derivedContractsOf,
  implementationIn,
} from '../semantics/inheritance.js';
import { entryPointsOf, lineageOf } from '../semantics/inheritance.js';
import { ARITHMETIC, memoryReadBy } from '../semantics/instructions.js';
import { invalidInstructionIn } from '../semantics/invalid-instruction.js';
import { isCallToSelf, kindOfCall, lowLevelCalls, namesCalledBy } from './low-level-calls.js';
import { isExtendedElsewhere } from '../semantics/overrides.js';
import { memoized, type Program } from '../program/program.js';
import { declarationOf, referentsOf, variableOf } from '../semantics/references.js';
import { readsOfEarlierReturnData, RETURN_DATA_INSTRUCTIONS } from './return-data.js';
import { readsUnwrittenMemory } from './scratch-memory.js';
import { looseFormulaOf, trace, type Effect } from './trace.js';
import { fillsWord, isValueType, locationOf } from '../semantics/types.js';
import { codeOf, identifiersIn } from '../semantics/identifiers.js';

/** Beside arithmetic, the instructions that do the same in any frame. Those that use memory are looked at further. */
const PLAIN_INSTRUCTIONS = new Set(
  `sload sstore tload tstore address balance selfbalance origin gas gasprice chainid basefee blobbasefee blobhash blockhash
  coinbase timestamp number difficulty prevrandao gaslimit codesize extcodesize extcodehash mstore mstore8 keccak256
  revert log0 log1 log2 log3 log4 call staticcall create create2`.split(/\s+/),
);

export interface Reach {
  readonly callables: readonly Callable[];
  readonly effects: readonly Effect[];
}

const at = (node: Node): string => `${quote(node)} (${node.file.cite(node)})`;

function calleesIn(effects: readonly Effect[]): Callable[] {
  return effects.flatMap((effect) => (effect.kind === 'calls' || effect.kind === 'names' ? effect.callable : []));
}

function instructionOf(node: Node): string {
  return node.type === 'AssemblyCall' ? node.functionName : node.type === 'AssemblyIdentifier' ? node.name : '';
}

/** All that may run when `contract`, or a derived contract, is called at `definition`; or why that is not known. */
export function reachOf(
  program: Program,
  contract: ContractDefinition,
  definition: FunctionDefinition,
): Reach | Refusal {
  const isOpen = isExtendedElsewhere(program, contract) || gapInFamily(program, contract) !== undefined;
  if (isOpen && (canBeOverridden(program, definition) || !definition.isImplemented))
    return refusal('override', `\`${definition.name}\` may run an override that is not in this project`);
  const contexts = derivedContractsOf(program, contract);
  const bodies = contexts.flatMap(
    (derived) => implementationIn(program, lineageOf(program, derived).contracts, definition) ?? [],
  );
  const effects = [...trace(program, [...new Set(bodies)], { contexts })];
  return { callables: [...new Set([...bodies, ...calleesIn(effects)])], effects };
}

export function isOnThis(node: Node): node is MemberAccess {
  return node.type === 'MemberAccess' && node.expression.type === 'Identifier' && node.expression.name === 'this';
}

/** Whether some code may go on to run `caller`, by any chain of internal calls and calls through `this`. */
export function mayComeBackTo(program: Program, contract: ContractDefinition, from: Reach, caller: Callable): boolean {
  const seen = new Set(from.callables);
  for (const callable of seen) {
    for (const access of findAll(callable, 'MemberAccess').filter(isOnThis)) {
      if (access.memberName === caller.name) return true;
      for (const { declaration } of referentsOf(program, access)) {
        const isNew = declaration.type === 'FunctionDefinition' && !seen.has(declaration);
        const reach = isNew ? reachOf(program, contract, declaration) : undefined;
        for (const next of reach && !isRefusal(reach) ? reach.callables : []) seen.add(next);
      }
    }
  }
  return seen.has(caller);
}

/** A function whose `delegatecall` may run this contract's code for another contract, which `this` would then be. */
export function delegatorTo(program: Program, contract: ContractDefinition): Callable | undefined {
  const entries = derivedContractsOf(program, contract).flatMap((derived) => entryPointsOf(program, derived));
  const isAnswered = (name: string): boolean => entries.some((entry) => entry.name === name || entry.name === '');
  const call = lowLevelCalls(program).find(
    (next) =>
      ['delegatecall', 'callcode'].includes(kindOfCall(program, next)) &&
      !isCallToSelf(program, next) &&
      (namesCalledBy(program, next)?.some(isAnswered) ?? true),
  );
  return call && callableOf(call);
}

/** Whether a node of assembly is known to do the same in any frame. */
function isPlainAssembly(program: Program, node: Node): boolean {
  const name = instructionOf(node);
  if (ARITHMETIC.has(name) || PLAIN_INSTRUCTIONS.has(name) || name === 'leave') return true;
  // Before 0.5.0 an instruction could stand bare, as a variable does.
  if (node.type === 'AssemblyIdentifier' && variableOf(program, node)) return true;
  const block = closest(node, 'InlineAssemblyStatement') ?? node;
  return findAll(block, 'AssemblyFunctionDefinition', 'AssemblyLocalDefinition').some((own) =>
    ('names' in own ? own.names : [own.name, ...own.parameterNames, ...own.returnNames]).includes(name),
  );
}

/** Whether some code would do anything else in the frame of its caller. */
export function mayNoticeFrame(
  program: Program,
  { callables, effects }: Reach,
  isStatic: boolean,
): Refusal | undefined {
  const formulas = effects.flatMap(
    (effect) => (effect.kind === 'uses' && looseFormulaOf(program, effect.variable)) || [],
  );
  for (const node of [...callables, ...formulas].flatMap((code) => subtree(code))) {
    if (node.type === 'Identifier' && ['msg', 'selfdestruct', 'suicide'].includes(node.name))
      return refusal('observed', `${at(node.parent ?? node)} depends on how it is called`, node);
    if (instructionOf(node) && instructionOf(node) !== 'invalid' && !isPlainAssembly(program, node))
      return refusal('observed', `${at(node)} depends on how it is called`, node);
    if (node.type === 'AssemblyCall' && readsUnwrittenMemory(program, node))
      return refusal('observed', `${at(node)} may read memory that is only zero in a new frame`, node);
    if (node.type === 'AssemblyIdentifier' && isNarrowLocal(program, node))
      return refusal('observed', `assembly reads ${at(node)}, whose unused bits only an external call cleans`, node);
    if (node.type === 'AssemblyIdentifier' && showsAddress(program, node))
      return refusal('observed', `assembly reads the address of ${at(node)}, which is another in each frame`, node);
    if (isStatic && node.type === 'EmitStatement')
      return refusal('observed', `${at(node)} fails in a static call`, node);
  }
  const invalid = callables.map((callable) => invalidInstructionIn(program, callable)).find(Boolean);
  if (invalid)
    return refusal(
      'observed',
      `${at(invalid)} may fail on an invalid instruction, which would use up its caller's gas too`,
      invalid,
    );
  for (const effect of effects) {
    const { kind, node } = effect;
    if (kind === 'unresolved' || kind === 'calls-pointer')
      return refusal('unresolved', `${at(node)} could do anything`, node);
    if (kind === 'overridable')
      return refusal('override', `${at(node)} may run an override that is not in this project`, node);
    if (kind === 'delegates') return refusal('observed', `${at(node)} passes on who called it`, node);
    if (kind === 'writes-raw-memory') return refusal('write', `${at(node)} may write its caller's memory`, node);
    // solc does not hold the override of a modifier to the `view` of the functions that use it.
    const writes = kind === 'writes-storage' || (kind === 'calls-out' && effect.canWrite);
    if (isStatic && writes) return refusal('observed', `${at(node)} fails in a static call`, node);
  }
  return undefined;
}

/** Whether assembly takes a pointer into memory or calldata for a number, and not just to say what to read. */
function showsAddress(program: Program, name: AssemblyIdentifier): boolean {
  const variable = variableOf(program, name);
  const location = variable && locationOf(typeOfVariable(program, variable));
  if ((location !== 'memory' && location !== 'calldata') || name.member === 'length') return false;
  let operand: Node = name;
  while (operand.parent?.type === 'AssemblyCall' && operand.parent.functionName === 'add') operand = operand.parent;
  return operand.parent?.type !== 'AssemblyCall' || memoryReadBy(operand.parent)?.address !== operand;
}

function isNarrowLocal(program: Program, node: Node): boolean {
  const variable = variableOf(program, node);
  const type = variable && !isStateVariable(variable) ? typeOfVariable(program, variable) : undefined;
  return isValueType(type) && !fillsWord(type);
}

/** Assembly in the same frame as `caller` that may read what one of the caller's own external calls returned. */
export function readerOfReturnData(program: Program, caller: Callable): Node | undefined {
  const code = new Set([caller, ...calleesIn([...trace(program, [caller])]), ...codeAround(program, caller)]);
  return [...code].flatMap(readsOfEarlierReturnData)[0];
}

/** The functions that may run `inner`, with all else that they run. Empty where none of that reads return data. */
function codeAround(program: Program, inner: Callable): Callable[] {
  const contract = contractOf(inner);
  return (contract ? derivedContractsOf(program, contract) : [])
    .filter((derived) =>
      codeOf(program, derived).some((node) => RETURN_DATA_INSTRUCTIONS.some((word) => identifiersIn(node).has(word))),
    )
    .flatMap((derived) => framesOf(program, derived))
    .filter((frame) => frame.includes(inner))
    .flat();
}

/** For each way into a contract, all that it may run. */
const framesOf = memoized((program, contract: ContractDefinition): Callable[][] =>
  entryPointsOf(program, contract).map((entry) => [
    entry,
    ...calleesIn([...trace(program, [entry], { contexts: [contract], followNames: true })]),
  ]),
);

const runAtDeployment = memoized((program, contract: ContractDefinition) => {
  const code = deploymentCodeOf(program, contract);
  const effects = [...trace(program, code, { contexts: [contract], followNames: true })];
  return new Set([...code, ...calleesIn(effects), ...unresolvedCallees(program, contract, effects)]);
});

/** Whether a function or modifier may run while its contract has no code yet. */
export function mayRunAtDeployment(program: Program, callable: Callable): boolean {
  const contract = contractOf(callable);
  return (
    !contract ||
    derivedContractsOf(program, contract).some((derived) => runAtDeployment(program, derived).has(callable))
  );
}

/** Whether a function surely reads or writes state other than through `this`, so that solc will not call it pure. */
export function touchesState(program: Program, callable: Callable): boolean {
  const isImpure = (declaration: Node | undefined): boolean =>
    declaration?.type === 'VariableDeclaration'
      ? isStateVariable(declaration) && declaration.mutability === 'mutable'
      : declaration?.type === 'FunctionDefinition' && declaration.stateMutability !== 'pure';
  return subtree(callable).some((node) => {
    if (node.type === 'EmitStatement') return true;
    if (node.type !== 'Identifier' && node.type !== 'MemberAccess') return false;
    const isSelector = node.parent?.type === 'MemberAccess' && node.parent.memberName === 'selector';
    const owner = node.type === 'MemberAccess' ? typeOf(program, node.expression) : undefined;
    if (owner?.kind === 'global' && node.type === 'MemberAccess')
      return owner.name !== 'abi' && !['data', 'sig'].includes(node.memberName);
    return !isSelector && isImpure(declarationOf(program, node));
  });
}
