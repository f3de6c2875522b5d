// Which reads of storage the optimizer saves by itself. What it remembers is one more question of availability.
import { loopsAround, pathTo } from '../../syntax/nesting.js';
import type { Expression, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, callableOf, subtree, unwrap } from '../../syntax/walk.js';
import { chainOf, isEntry } from '../effects/storage-accesses.js';
import { availability, type Killer } from '../flow/availability.js';
import { regionAround, verticesOf, type Vertex } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import type { Program } from '../program/program.js';
import { calleeOf } from '../semantics/calls.js';
import type { Compiler } from '../semantics/compilers.js';
import { integerValue, isChecked } from '../semantics/constants.js';
import { typeOf } from '../semantics/expression-types.js';
import { refusal } from '../semantics/refusals.js';

const FORGOTTEN = refusal('other', 'the optimizer has forgotten it');

/**
 * Tells whether a read of `value` costs an `SLOAD`, or for a struct a hash, although `accesses` (reads and assignments
 * of it in the same function) may have come before.
 */
export function reloadsOf(
  program: Program,
  value: Expression,
  accesses: readonly Node[],
  { optimizer, viaIR }: Compiler,
): (read: Node) => boolean {
  // Via IR a slot that takes hashing to find is never remembered, and without IR one behind a bounds check.
  const isLookedUp = (part: Node): boolean => (viaIR ? part.type === 'IndexAccess' : isBoundsChecked(program, part));
  if (!optimizer || chainOf(value).some(isLookedUp)) return () => true;

  // Both forget at a write to a slot that they cannot tell apart, and the legacy optimizer at each jump too.
  const own = new Set(accesses);
  const forgets = (node: Node): boolean =>
    (!isEntry(program, value) && writesHashedSlot(program, node, own)) || (!viaIR && endsBasicBlock(program, node));
  const forgetsAt = ({ code, assumes, predecessors }: Vertex): boolean =>
    (!viaIR && (!!assumes || predecessors.length > 1)) || code.some((node) => subtree(node).some(forgets));

  const graph = graphOf(program, value);
  // Via IR a read moves ahead of the loops around it.
  const loops = viaIR ? accesses.flatMap((access) => loopsAround(callableOf(access) ?? access, access)) : [];
  const kept = accesses.flatMap((access) => {
    const vertices = verticesOf(graph, access);
    return pathTo(vertices[0]?.node?.parent ?? access, access).some(forgets) ? [] : vertices;
  });
  const origins = [...kept, ...loops.flatMap((loop) => graph.regions.get(loop)?.entry ?? [])];
  const killer: Killer = { at: (vertex) => (forgetsAt(vertex) ? FORGOTTEN : undefined), in: () => undefined };
  const lost = availability(graph, origins, killer, regionAround(graph, [...accesses, ...loops]));
  const followsInVertex = (first: Node, read: Node): boolean => {
    const whole = verticesOf(graph, read)[0]?.node;
    if (!whole || first.end > read.start || !contains(whole, first)) return false;
    const common = ancestors(first).find((node) => contains(node, read));
    const isRightFirst = common?.type === 'BinaryOperation' || common?.type === 'Assignment';
    return (
      !!common &&
      verticesOf(graph, first)[0]?.node === whole &&
      !pathTo(common, isRightFirst ? read : first)
        .slice(1)
        .some(forgets)
    );
  };
  return (read) => {
    const previous = accesses[accesses.indexOf(read) - 1];
    return !!lost(read) && !(previous && followsInVertex(previous, read));
  };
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

function endsBasicBlock(program: Program, node: Node): boolean {
  switch (node.type) {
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
      return isBoundsChecked(program, node);
  }
}

/** In tokens, header included: about the size of a getter. */
const TINY = 24;

/** Storing the very value that was read tells the optimizer nothing new, whichever slot it goes to. */
function writesHashedSlot(program: Program, node: Node, own: ReadonlySet<Node>): boolean {
  if (node.type !== 'Assignment' || own.has(node) || (node.operator === '=' && own.has(node.right))) return false;
  return chainOf(unwrap(node.left)).some(
    (part) => part.type === 'IndexAccess' && typeOf(program, part.base)?.kind === 'mapping',
  );
}
