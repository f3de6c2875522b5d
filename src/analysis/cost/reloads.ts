// Whether the optimizer would save a second read of a cell by itself.
import type { Expression, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, subtree, unwrap } from '../../syntax/walk.js';
import { calleeOf } from '../semantics/calls.js';
import type { Compiler } from '../semantics/compilers.js';
import { integerValue, isChecked } from '../semantics/constants.js';
import { typeOf } from '../semantics/expression-types.js';
import { blockStatementOf, branchTo, isLoop, pathTo } from '../../syntax/nesting.js';
import { codeBetween } from '../flow/paths.js';
import type { Program } from '../program/program.js';
import { chainOf, isEntry } from '../effects/storage-accesses.js';

/**
 * Whether `again` costs an `SLOAD`, or for an entry a hash, although `first`, a read or an assignment of the same cell, has been evaluated. They
 * are one node if a loop repeats it. `between` is the code that may run on the way.
 */
export function isReloaded(
  program: Program,
  first: Expression,
  again: Expression,
  between: readonly Node[],
  compiler: Compiler,
): boolean {
  if (!compiler.optimizer) return true;
  const chain = chainOf(again);
  if (!compiler.viaIR)
    return (
      first === again || chain.some((part) => isBoundsChecked(program, part)) || hasJumpBetween(program, first, again)
    );
  // Via IR a value is remembered across branches and rounds, unless its slot or that of a write takes hashing to find.
  return (
    chain.some(({ type }) => type === 'IndexAccess') ||
    between.some((code) => subtree(code).some((node) => writesHashedSlot(program, node, first)))
  );
}

function isBoundsChecked(program: Program, node: Node): boolean {
  const owner = node.type === 'IndexAccess' ? typeOf(program, node.base) : undefined;
  if (node.type !== 'IndexAccess' || owner?.kind !== 'array') return false;
  return owner.length === undefined || integerValue(program, node.index) === undefined;
}

/** What it takes to find an entry, in hashes of about 50 gas. A bounds check counts as two. */
export function lookupsFor(program: Program, entry: Expression): number {
  const keys = chainOf(entry).filter(({ type }) => type === 'IndexAccess');
  return keys.length + keys.filter((part) => isBoundsChecked(program, part)).length;
}

/** The legacy optimizer forgets storage at each jump, and at a write to a slot that it cannot tell apart. */
function hasJumpBetween(program: Program, first: Expression, again: Expression): boolean {
  const jumps = (node: Node): boolean =>
    endsBasicBlock(program, node) || (!isEntry(program, again) && writesHashedSlot(program, node, first));
  const common = ancestors(first).find((node) => contains(node, again));
  if (!common) return false;
  const [toFirst, toAgain] = [pathTo(common, first), pathTo(common, again)];
  const isBranch = (node: Node): boolean => branchTo(node) !== undefined || isLoop(node) || isLoop(node.parent ?? node);
  if (toAgain.some(isBranch)) return true;
  if (common.type !== 'Block') {
    const isRightFirst = common.type === 'BinaryOperation' || common.type === 'Assignment';
    return (isRightFirst ? toAgain : toFirst).slice(1).some(jumps);
  }
  const statement = toFirst.at(-1) ?? first;
  return (
    toFirst.some(jumps) ||
    codeBetween(program, statement, 'end', again).some((node) => isAlwaysBefore(node, again, common, jumps))
  );
}

/** The other operands of the statement that holds `again` may be evaluated after it. */
function isAlwaysBefore(node: Node, again: Node, block: Node, jumps: (node: Node) => boolean): boolean {
  if (blockStatementOf(node) === blockStatementOf(again)) return false;
  return pathTo(block, node).some(({ type }) => type === 'IfStatement') || subtree(node).some(jumps);
}

function endsBasicBlock(program: Program, node: Node): boolean {
  switch (node.type) {
    case 'IfStatement':
    case 'Conditional':
    case 'EmitStatement':
      return true;
    case 'Assignment':
    case 'BinaryOperation':
    case 'UnaryOperation': {
      if (['&&', '||'].includes(node.operator)) return true;
      const isArithmetic = ['+', '-', '*', '/', '%', '**', '++', '--'].includes(node.operator.replace('=', ''));
      return isArithmetic && isChecked(program, node) && integerValue(program, node) === undefined;
    }
    case 'FunctionCall': {
      const callee = calleeOf(program, node);
      if (callee.kind === 'builtin') return /^(require|assert|address\.|abi\.|array\.)/.test(callee.name);
      // From 0.8.2 a function of a few instructions is inlined.
      if (callee.kind === 'internal')
        return callee.functions.every(({ declaration }) => declaration.file.tokensIn(declaration).length > TINY);
      return ['external', 'creation', 'pointer', 'allocation'].includes(callee.kind);
    }
    default:
      return isLoop(node) || isBoundsChecked(program, node);
  }
}

/** In tokens, header included: about the size of a getter. */
const TINY = 24;

/** Storing the very value that was read tells the optimizer nothing new, whichever slot it goes to. */
function writesHashedSlot(program: Program, node: Node, first: Expression): boolean {
  if (node.type !== 'Assignment' || node === first || (node.operator === '=' && node.right === first)) return false;
  return chainOf(unwrap(node.left)).some(
    (part) => part.type === 'IndexAccess' && typeOf(program, part.base)?.kind === 'mapping',
  );
}
