// Foundry's `vm.expectRevert`, in the spellings that expect exactly one message.
import type { Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import { contractOf, ofType } from '../../syntax/walk.js';
import { builtinCalledBy, convertedValue } from '../semantics/calls.js';
import { typeOf } from '../semantics/expression-types.js';
import { lineageOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { referentsOf } from '../semantics/references.js';

export interface Cheatcode {
  /** The first argument of the call. */
  readonly argument: Expression;
  /** Whether a bare selector may stand there. Older and home-made interfaces only take `bytes`. */
  readonly takesSelector: boolean;
}

const ERROR_SIGNATURE = 'Error(string)';
const ERROR_SELECTOR = '0x08c379a0';

/** The cheatcode that expects `node`, perhaps under `bytes(…)` or a plain encoding. */
export function cheatcodeAround(program: Program, node: Node): Cheatcode | undefined {
  const call = node.parent?.type === 'FunctionCall' ? node.parent : undefined;
  const [first, second, third] = call?.arguments ?? [];
  if (!call || !first) return undefined;
  if (call.expression.type === 'MemberAccess' && call.expression.memberName === 'expectRevert') {
    return first === node ? cheatcodeOf(program, call, first) : undefined;
  }
  const builtin = builtinCalledBy(program, call);
  const isError =
    (builtin === 'abi.encodeWithSignature' && isErrorSignature(first)) ||
    (builtin === 'abi.encodeWithSelector' && isErrorSelector(program, first));
  const isPlain = !second && (builtin === 'abi.encodePacked' || convertedValue(program, call) === node);
  return isPlain || (isError && second === node && !third) ? cheatcodeAround(program, call) : undefined;
}

function isErrorSignature(node: Expression | undefined): boolean {
  return node?.type === 'StringLiteral' && node.value === ERROR_SIGNATURE;
}

function isErrorSelector(program: Program, node: Expression): boolean {
  const inner = convertedValue(program, node);
  if (inner) return isErrorSelector(program, inner);
  if (node.type !== 'FunctionCall') return node.file.textOf(node).toLowerCase() === ERROR_SELECTOR;
  return builtinCalledBy(program, node) === 'keccak256' && isErrorSignature(node.arguments[0]);
}

/** A function of that name with a body is the project's own, and may do anything with the message. */
function cheatcodeOf(program: Program, call: FunctionCall, argument: Expression): Cheatcode | undefined {
  const callee = call.expression;
  if (callee.type !== 'MemberAccess' || call.names.length > 0) return undefined;
  const owner = typeOf(program, callee.expression);
  if (owner?.kind !== 'contract') {
    // forge-std may not be installed, but its name for the cheatcodes is known.
    const isVm = !owner && callee.expression.type === 'Identifier' && callee.expression.name === 'vm';
    return isVm ? { argument, takesSelector: true } : undefined;
  }
  const meant = referentsOf(program, callee).map(({ declaration }) => declaration);
  if (meant.some((declaration) => contractOf(declaration)?.kind !== 'interface')) return undefined;
  const members = lineageOf(program, owner.definition).contracts.flatMap((contract) => contract.members);
  const takes = (type: string): boolean =>
    ofType(members, 'FunctionDefinition').some(({ name, parameters }) => {
      const typeName = parameters[0]?.typeName;
      const isOverload = name === 'expectRevert' && parameters.length === call.arguments.length;
      return isOverload && typeName?.type === 'ElementaryTypeName' && typeName.name === type;
    });
  return takes('bytes') && !takes('string') ? { argument, takesSelector: takes('bytes4') } : undefined;
}
