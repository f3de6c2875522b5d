// Where a global such as `msg.sender` may stand in for the variable that it was just stored in.
import { quote, refusal, semantics } from '../../src/toolkit.js';
import type { Expression, Node, Program, Refusal } from '../../src/toolkit.js';

export function obstacleToGlobal(program: Program, global: Expression, read: Expression): Refusal | undefined {
  const word = global.file.tokenAfter(global.start)?.text ?? '';
  if (semantics.lookup(program, word, read).length > 0) return refusal('name', `\`${word}\` means something else here`);
  return isPayable(program, global) && mindsPayable(program, read)
    ? refusal('compile', `${quote(global)} is an \`address payable\`, which would not do here`)
    : undefined;
}

/** `block.coinbase`, and from 0.5.0 until 0.8.0 every other address among the globals. */
function isPayable(program: Program, global: Expression): boolean {
  if (global.type !== 'MemberAccess' || semantics.typeOf(program, global)?.kind !== 'address') return false;
  const versions = semantics.versionsOf(program, global.file);
  return versions.anyFrom('0.5.0') && (global.memberName === 'coinbase' || !versions.allFrom('0.8.0'));
}

const ADDRESS_MEMBERS = ['balance', 'code', 'codehash', 'call', 'staticcall', 'delegatecall'];

/**
 * `using … for address` does not reach an `address payable`, an array literal takes the type of its elements, an overload
 * may become ambiguous, and from 0.8.0 it does not convert to a number.
 */
function mindsPayable(program: Program, { parent }: Node): boolean {
  if (parent?.type === 'TupleExpression') return parent.isArray || mindsPayable(program, parent);
  if (parent?.type === 'Conditional') return mindsPayable(program, parent);
  if (parent?.type === 'MemberAccess') return !ADDRESS_MEMBERS.includes(parent.memberName);
  if (parent?.type !== 'FunctionCall') return false;
  const callee = semantics.calleeOf(program, parent);
  if (callee.kind !== 'conversion')
    return (
      !['builtin', 'creation'].includes(callee.kind) &&
      !semantics.declarationOf(program, semantics.calledExpression(parent))
    );
  // Before 0.8.0 `address(x)` is as payable as `x`.
  if (callee.type?.kind === 'address') return mindsPayable(program, parent);
  return callee.type?.kind !== 'contract' && semantics.versionsOf(program, parent.file).anyFrom('0.8.0');
}
