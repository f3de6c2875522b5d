// What the instructions of inline assembly do to memory, and which of them only compute.
import type { AssemblyCall, Node } from '../../syntax/nodes.js';

/** Which argument says where; then how many bytes, or which argument says that. */
type Operands = readonly [at: number, size: bigint | number];

const each = (names: string, operands: Operands): [string, Operands][] => names.split(' ').map((it) => [it, operands]);

const READS = new Map([
  ...each('mload', [0, 32n]),
  ...each('keccak256 sha3 return revert log0 log1 log2 log3 log4', [0, 1]),
  ...each('create create2 mcopy', [1, 2]),
  ...each('staticcall delegatecall', [2, 3]),
  ...each('call callcode', [3, 4]),
]);

const WRITES = new Map([
  ...each('mstore', [0, 32n]),
  ...each('mstore8', [0, 1n]),
  ...each('mcopy calldatacopy codecopy returndatacopy', [0, 2]),
  ...each('extcodecopy', [1, 3]),
  ...each('staticcall delegatecall', [4, 5]),
  ...each('call callcode', [5, 6]),
]);

/** A range of memory as an instruction gives it. */
export interface MemoryOperand {
  readonly address: Node;
  readonly size: Node | bigint;
}

function operandIn({ arguments: given }: AssemblyCall, [at, size]: Operands): MemoryOperand | undefined {
  const [address, length] = [given[at], typeof size === 'bigint' ? size : given[size]];
  return address && length !== undefined ? { address, size: length } : undefined;
}

export function memoryReadBy(call: AssemblyCall): MemoryOperand | undefined {
  const operands = READS.get(call.functionName);
  return operands && operandIn(call, operands);
}

export function memoryWrittenBy(call: AssemblyCall): MemoryOperand | undefined {
  const operands = WRITES.get(call.functionName);
  return operands && operandIn(call, operands);
}

export function writesMemory(instruction: string): boolean {
  return WRITES.has(instruction);
}

export function touchesMemory(instruction: string): boolean {
  return READS.has(instruction) || WRITES.has(instruction) || instruction === 'msize';
}

/** Their result depends on their arguments alone. */
export const ARITHMETIC: ReadonlySet<string> = new Set(
  `add sub mul div sdiv mod smod exp not lt gt slt sgt eq iszero and or xor byte shl shr sar clz addmod mulmod
  signextend pop`.split(/\s+/),
);

/** They run the code of another account, and replace the return data. */
export const CALLS: ReadonlySet<string> = new Set('call callcode delegatecall staticcall create create2'.split(' '));
