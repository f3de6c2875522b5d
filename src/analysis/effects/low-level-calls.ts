// Calls that are made with raw data, in Solidity or in assembly: where they are, whom they call, and for what.
import type { AssemblyCall, FunctionCall, Node } from '../../syntax/nodes.js';
import { isInUse, provenanceOf, relevantAmong } from './callers.js';
import { builtinCalledBy, calledExpression, calleeOf } from '../semantics/calls.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { filesWith } from '../program/facts.js';
import { CALLS, memoryReadBy } from '../semantics/instructions.js';
import { gapInImports } from '../semantics/names.js';
import { constantRangeOf } from '../semantics/assembly-constants.js';
import { oncePerProgram, type Program } from '../program/program.js';

export type LowLevelCall = FunctionCall | AssemblyCall;

const HINTS = [...CALLS, 'send'].flatMap((name) => [`${name} (`, `. ${name} {`, `. ${name} .`, `. ${name} )`]);

/** The instruction that a node runs, or the member of `address` that it calls. Empty for anything else. */
export function kindOfCall(program: Program, node: Node): string {
  if (node.type === 'AssemblyCall') return CALLS.has(node.functionName) ? node.functionName : '';
  const builtin = node.type === 'FunctionCall' ? builtinCalledBy(program, node) : undefined;
  return builtin?.startsWith('address.') ? builtin.slice('address.'.length) : '';
}

/** The calls in use that tell of a failure by their result, and do not pass it on by themselves. */
export const lowLevelCalls = oncePerProgram((program): LowLevelCall[] =>
  relevantAmong(program, filesWith(program, HINTS))
    .flatMap((file) => file.find(['FunctionCall', 'AssemblyCall'], HINTS))
    .filter((call) => !['', 'transfer'].includes(kindOfCall(program, call)) && isInUse(program, call)),
);

const BYTES_RESULT = [', bytes memory'];

/** Calls of code that is missing, whose result is taken apart as that of a low-level call is. */
export const unresolvedCatches = oncePerProgram((program): FunctionCall[] =>
  relevantAmong(program, filesWith(program, BYTES_RESULT))
    .filter((file) => gapInImports(program, file) !== undefined)
    .flatMap((file) => file.find('VariableDeclarationStatement', BYTES_RESULT))
    .flatMap(({ variables: [, data, ...more], initialValue: call }) => {
      const givesBytes = data && more.length === 0 && typeOfVariable(program, data)?.kind === 'bytes';
      return givesBytes && call?.type === 'FunctionCall' && calleeOf(program, call).kind === 'unknown' ? call : [];
    }),
);

/** The address that a call of any kind goes to. */
export function targetOf(program: Program, call: Node): Node | undefined {
  if (call.type === 'AssemblyCall') return call.functionName.startsWith('create') ? undefined : call.arguments[1];
  const callee = call.type === 'FunctionCall' ? calleeOf(program, call) : undefined;
  return callee?.kind === 'external' ? callee.target : callee?.kind === 'builtin' ? callee.receiver : undefined;
}

export function isCallToSelf(program: Program, call: Node): boolean {
  const isSelf = (node: Node): boolean =>
    node.type === 'Identifier' ? node.name === 'this' : node.type === 'AssemblyCall' && node.functionName === 'address';
  const target = targetOf(program, call);
  return target !== undefined && provenanceOf(program, target).every(isSelf);
}

/** The names of the functions that a call may select: empty for a plain transfer. Undefined if it could be any. */
export function namesCalledBy(program: Program, call: Node): string[] | undefined {
  if (call.type === 'MemberAccess') return [call.memberName];
  const kind = kindOfCall(program, call);
  if (kind === 'transfer' || kind === 'send') return [''];
  if (call.type === 'AssemblyCall') return namesInAssembly(program, call);
  if (call.type !== 'FunctionCall') return undefined;
  if (kind) return call.arguments[0] && namesIn(program, call.arguments[0]);
  const callee = calledExpression(call);
  if (unresolvedCatches(program).includes(call)) return undefined;
  return callee.type === 'MemberAccess' && calleeOf(program, call).kind !== 'pointer' ? [callee.memberName] : undefined;
}

/** The input is known if there is none, or if it is the content of some `bytes`, as in `add(data, 32)`. */
function namesInAssembly(program: Program, call: AssemblyCall): string[] | undefined {
  const input = memoryReadBy(call);
  if (!input || call.functionName.startsWith('create')) return undefined;
  if (constantRangeOf(program, input).size === 0n) return [''];
  const terms =
    input.address.type === 'AssemblyCall' && input.address.functionName === 'add' ? input.address.arguments : [];
  const data = terms.find(({ type }) => type === 'AssemblyIdentifier');
  return data && terms.some((term) => term.type === 'AssemblyNumber' && term.value === 32n)
    ? namesIn(program, data)
    : undefined;
}

function namesIn(program: Program, data: Node): string[] | undefined {
  const names = provenanceOf(program, data).map((value) => nameInCalldata(program, value));
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}

function nameInCalldata(program: Program, data: Node): string | undefined {
  if (data.type === 'StringLiteral') return data.bytes.length === 0 ? '' : undefined;
  if (data.type !== 'FunctionCall') return undefined;
  const [builtin, [first]] = [builtinCalledBy(program, data), data.arguments];
  if (builtin === 'abi.encodeWithSignature' && first?.type === 'StringLiteral') return first.value.split('(')[0];
  if (first?.type !== 'MemberAccess') return undefined;
  if (builtin === 'abi.encodeCall') return first.memberName;
  const isSelector = builtin === 'abi.encodeWithSelector' && first.memberName === 'selector';
  return isSelector && first.expression.type === 'MemberAccess' ? first.expression.memberName : undefined;
}
