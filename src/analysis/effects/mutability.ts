// The state mutability that the compiler infers for code. It must be exact: solc refuses a function that promises too
// much, and warns about one that promises too little.
import type { AssemblyCall, Callable, Expression, FunctionCall, FunctionDefinition, Node } from '../../syntax/nodes.js';
import type { MemberAccess, StateMutability, VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, findAll, isCallable, isStateVariable, ofType, subtree } from '../../syntax/walk.js';
import { actionsOf } from './actions.js';
import { calledExpression, calleeOf } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOf } from '../semantics/expression-types.js';
import { familyOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { referentsOf, variableOf, type Reference } from '../semantics/references.js';
import { lookup } from '../semantics/scopes.js';
import { locationOf } from '../semantics/types.js';
import { identifiersIn } from '../semantics/identifiers.js';

export type Mutability = Exclude<StateMutability, 'payable'>;

const VIEW_OPCODES = new Set(
  `sload tload address balance selfbalance origin caller callvalue gasprice gas extcodesize extcodecopy extcodehash
   blockhash blobhash coinbase timestamp number difficulty prevrandao gaslimit chainid basefee blobbasefee
   staticcall`.split(/\s+/),
);
const WRITING_OPCODE = /^(sstore|tstore|log\d|create2?|call|callcode|delegatecall|selfdestruct)$/;
const VIEW_BUILTIN = /^(gasleft|blobhash|(block\.)?blockhash|address\.staticcall)$/;
const WRITING_BUILTIN = /^(selfdestruct|suicide|log\d|array\.\w+|address\.\w+)$/;

/** The least that a function with this code must declare, were the variables and functions in `asPure` pure. */
export function mutabilityOf(
  program: Program,
  code: readonly Node[],
  asPure: ReadonlySet<Node> = new Set(),
): Mutability | undefined {
  const writes = code.some((node) => actionsOf(program, node).some(({ kind }) => kind === 'writes-storage'));
  const needs = code.flatMap((node) => subtree(node)).map((node) => needOf(program, node, asPure));
  if (writes || needs.includes('nonpayable')) return 'nonpayable';
  return needs.includes(undefined) ? undefined : needs.includes('view') ? 'view' : 'pure';
}

function needOf(program: Program, node: Node, asPure: ReadonlySet<Node>): Mutability | undefined {
  switch (node.type) {
    case 'Identifier':
      if (node.name === 'this')
        return node.parent?.type === 'MemberAccess' && isSelector(node.parent.parent) ? 'pure' : 'view';
      if (referentsOf(program, node).length > 0) return needOfName(program, node, asPure);
      if (node.name === 'now') return 'view';
      return node.name === '_' || isCallee(node) || typeOf(program, node) ? 'pure' : undefined;
    case 'MemberAccess':
      return needOfMember(program, node, asPure);
    case 'IndexAccess':
      return needOfPart(program, node.base);
    case 'FunctionCall':
      return needOfCall(program, node, asPure);
    case 'EmitStatement':
      return 'nonpayable';
    case 'ModifierInvocation': {
      const [modifier] = ofType(lookup(program, node.name, node), 'ModifierDefinition');
      return modifier && mutabilityOf(program, [modifier], asPure);
    }
    case 'AssemblyCall':
      return needOfOpcode(program, node);
    case 'AssemblyIdentifier':
      // Before 0.6.0 an instruction without arguments could be written as a bare name.
      return VIEW_OPCODES.has(node.name) && referentsOf(program, node).length === 0 ? 'view' : 'pure';
    default:
      return 'pure';
  }
}

function isSelector(node: Node | null | undefined): boolean {
  return node?.type === 'MemberAccess' && node.memberName === 'selector';
}

function isCallee(node: Expression): boolean {
  return node.parent?.type === 'FunctionCall' && calledExpression(node.parent) === node;
}

function needOfName(program: Program, reference: Reference, asPure: ReadonlySet<Node>): Mutability {
  const isState = referentsOf(program, reference).some(({ declaration, access }) => {
    if (declaration.type !== 'VariableDeclaration' || access === 'external' || asPure.has(declaration)) return false;
    const { mutability, initialValue } = declaration;
    // The compiler makes this exception for a plain name only, not for `Base.name`.
    if (mutability === 'immutable' && reference.type === 'Identifier' && isNumber(program, initialValue)) return false;
    return isStateVariable(declaration) && mutability !== 'constant';
  });
  return isState ? 'view' : 'pure';
}

/** From 0.7.5, reading an immutable counts as pure if it is declared with a plain number. */
export function isNumber(program: Program, value: Expression | null): boolean {
  return (
    value !== null &&
    typeOf(program, value)?.kind === 'numberLiteral' &&
    versionsOf(program, value.file).allFrom('0.7.5')
  );
}

function needOfPart(program: Program, owner: Expression): Mutability | undefined {
  const type = typeOf(program, owner);
  return type && (locationOf(type) === 'storage' ? 'view' : 'pure');
}

function needOfMember(program: Program, node: MemberAccess, asPure: ReadonlySet<Node>): Mutability | undefined {
  const owner = typeOf(program, node.expression);
  const { memberName } = node;
  if (owner?.kind === 'global') return owner.name === 'abi' || ['data', 'sig'].includes(memberName) ? 'pure' : 'view';
  // A field may hold a function or be called `selector`, and a state variable may hold a function.
  const isVariable = variableOf(program, node) !== undefined && owner?.kind !== 'contract';
  if (!isVariable && (isCallee(node) || isSelector(node))) return 'pure';
  if (owner?.kind === 'address') return ['balance', 'code', 'codehash'].includes(memberName) ? 'view' : 'pure';
  return owner?.kind === 'typeName' ? needOfName(program, node, asPure) : needOfPart(program, node.expression);
}

function needOfCall(program: Program, call: FunctionCall, asPure: ReadonlySet<Node>): Mutability | undefined {
  const callee = calleeOf(program, call);
  const level = (declared: StateMutability): Mutability => (declared === 'payable' ? 'nonpayable' : declared);
  const called = calledExpression(call);
  switch (callee.kind) {
    case 'builtin':
      return VIEW_BUILTIN.test(callee.name) ? 'view' : WRITING_BUILTIN.test(callee.name) ? 'nonpayable' : 'pure';
    case 'internal': {
      const levels = callee.functions.map(({ declaration }) =>
        asPure.has(declaration) ? 'pure' : level(declaration.stateMutability),
      );
      return new Set(levels).size === 1 ? levels[0] : undefined;
    }
    case 'external':
    case 'pointer': {
      const type = typeOf(program, called);
      return type?.kind === 'function' ? level(type.mutability) : undefined;
    }
    case 'creation':
      return 'nonpayable';
    case 'inert': {
      // Before 0.5.0 an event could be called without `emit`.
      const referents = called.type === 'Identifier' ? referentsOf(program, called) : [];
      return referents.some(({ declaration }) => declaration.type === 'EventDefinition') ? 'nonpayable' : 'pure';
    }
    default:
      return callee.kind === 'unknown' ? undefined : 'pure';
  }
}

function needOfOpcode(program: Program, { functionName, file }: AssemblyCall): Mutability | undefined {
  // `chainid` counted as pure before 0.8.0.
  if (functionName === 'chainid' && !versionsOf(program, file).allFrom('0.8.0')) return undefined;
  return WRITING_OPCODE.test(functionName) ? 'nonpayable' : VIEW_OPCODES.has(functionName) ? 'view' : 'pure';
}

export interface Turning {
  /** The `view` functions that the compiler will then want `pure`. */
  readonly functions: readonly FunctionDefinition[];
  /** A function for which that cannot be told, or cannot be done. */
  readonly doubtful?: FunctionDefinition;
  /** Functions that would turn too, if other variables went the same way at the same time. */
  readonly waiting: readonly FunctionDefinition[];
}

/** What follows when reading a state variable becomes pure. */
export function turningPure(program: Program, variable: VariableDeclaration): Turning {
  const contract = contractOf(variable);
  const members = (contract ? familyOf(program, contract) : []).flatMap((relative) => relative.members);
  const alike = ofType(members, 'VariableDeclaration').filter(({ initialValue }) => initialValue);
  const views = ofType(members, 'FunctionDefinition').filter(({ stateMutability }) => stateMutability === 'view');
  const asPure = new Set<Node>([variable]);
  const functions: FunctionDefinition[] = [];
  const waiting: FunctionDefinition[] = [];
  const changed = new Set<VariableDeclaration | Callable>([variable]);
  for (const { name } of changed) {
    for (const user of members.filter(isCallable).filter((member) => identifiersIn(member).has(name))) {
      if (user.type === 'ModifierDefinition') changed.add(user);
      if (user.type !== 'FunctionDefinition' || asPure.has(user) || !isAskedToRestrict(user)) continue;
      const need = mutabilityOf(program, [user], asPure);
      if (need === 'view' && mutabilityOf(program, [user], new Set([...alike, ...views])) === 'pure')
        waiting.push(user);
      if (need ? need !== 'pure' : user.stateMutability !== 'view') continue;
      // `pure` came with 0.4.17.
      if (mutabilityOf(program, [user]) === 'pure' || !versionsOf(program, user.file).allFrom('0.4.17')) continue;
      // Before 0.7.0 an override has to have its base's mutability.
      const isTied =
        !versionsOf(program, user.file).allFrom('0.7.0') &&
        members.some((other) => other !== user && isCallable(other) && other.name === user.name);
      if (!need || isTied || user.stateMutability !== 'view' || isListed(members, user))
        return { functions, waiting, doubtful: user };
      functions.push(user);
      asPure.add(user);
      changed.add(user);
    }
  }
  return { functions, waiting };
}

/** An array literal has the type of its elements, and an array of `pure` functions converts to no other. */
function isListed(members: readonly Node[], { name }: FunctionDefinition): boolean {
  return members
    .filter((member) => identifiersIn(member).has(name))
    .flatMap((member) => findAll(member, 'TupleExpression'))
    .filter(({ isArray }) => isArray)
    .flatMap((list) => findAll(list, 'Identifier', 'MemberAccess'))
    .some((node) => (node.type === 'Identifier' ? node.name : node.memberName) === name && !isCallee(node));
}

function isAskedToRestrict({ kind, isVirtual, stateMutability, isImplemented }: FunctionDefinition): boolean {
  return kind === 'function' && isImplemented && !isVirtual && ['view', 'nonpayable'].includes(stateMutability);
}
