// Memory starts as zeros in a new frame. Assembly that reads a part which it has not written may rely on that.
import type { AssemblyCall, Node } from '../../syntax/nodes.js';
import { ancestors, children, closest, ofType } from '../../syntax/walk.js';
import { contains } from '../../syntax/text.js';
import { isAllocated } from './deployment-memory.js';
import { memoryReadBy } from '../semantics/instructions.js';
import { constantInAssembly, constantRangeOf } from '../semantics/assembly-constants.js';
import type { Program } from '../program/program.js';

const WRITE_SIZES = new Map([
  ['mstore', 32n],
  ['mstore8', 1n],
]);

/** Whether an instruction may read memory that is neither allocated nor written earlier in its block of assembly. */
export function readsUnwrittenMemory(program: Program, call: AssemblyCall): boolean {
  const read = memoryReadBy(call);
  if (!read) return false;
  const { at, size } = constantRangeOf(program, read);
  if (size === 0n) return false;
  if (at === undefined) return !isAllocated(program, read.address);
  if (size === undefined) return true;

  const writes = statementsBefore(call).flatMap(({ functionName, arguments: [target] }) => {
    const [start, written] = [target && constantInAssembly(program, target), WRITE_SIZES.get(functionName)];
    return start === undefined || written === undefined ? [] : { start, end: start + written };
  });
  const covered = writes
    .sort((a, b) => Number(a.start - b.start))
    .reduce((reached, { start, end }) => (start <= reached && end > reached ? end : reached), at);
  return covered < at + size;
}

/** The instructions that stand on their own on the way to a node, and so have surely run. */
function statementsBefore(node: Node): AssemblyCall[] {
  const scope = closest(node, 'AssemblyFunctionDefinition', 'InlineAssemblyStatement') ?? node;
  const blocks = ofType(ancestors(node), 'AssemblyBlock').filter((block) => contains(scope, block));
  return ofType(blocks.flatMap(children), 'AssemblyCall').filter(({ end }) => end <= node.start);
}
