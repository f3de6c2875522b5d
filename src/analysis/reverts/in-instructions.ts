// What each instruction of assembly does with revert data. Whatever is not named here takes no tainted argument.
import type { AssemblyCall, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, closest, findAll, ofType } from '../../syntax/walk.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { ARITHMETIC, CALLS, memoryReadBy, memoryWrittenBy, type MemoryOperand } from '../semantics/instructions.js';
import { originsOf } from '../semantics/origins.js';
import { constantRangeOf } from '../semantics/assembly-constants.js';
import type { Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { isValueType, locationOf } from '../semantics/types.js';
import { Read, type Frame } from './frame.js';
import { isSharedWithin } from './modifiers.js';
import { CLEAN, compared, constant, CONTENT, DERIVED, EXTENT, isAtMost, isClean, SIZE, valueOf } from './taint.js';
import { WHOLE, type Region, type Taint } from './taint.js';

const FREE_POINTER = 0x40n;
/** Below this lie the scratch space, the free pointer and the zero word. Nothing is allocated there. */
const HEAP = 0x80n;
const COMPARISONS: Record<string, string | undefined> = { eq: '==', lt: '<', gt: '>' };

export function instruction(frame: Frame, call: AssemblyCall, given: readonly Taint[]): Taint {
  const name = call.functionName;
  const [first = CLEAN, second = CLEAN, third = CLEAN] = given;
  if (ARITHMETIC.has(name)) return arithmetic(name, given);
  const read = memoryReadBy(call);
  const seesData = read !== undefined && mayHoldData(frame, regionOf(frame.program, read));
  switch (name) {
    case 'returndatasize':
      return frame.state?.hasReturnData ? SIZE : CLEAN;
    case 'mload':
    case 'keccak256':
      if (name === 'mload' && first.kind === 'whole') return SIZE;
      return seesData || !given.every(isClean) ? DERIVED : CLEAN;
    case 'returndatacopy':
      if (!frame.state?.hasReturnData || valueOf(third) === 0n) break;
      // A copy of a part fails if the data is too short for it.
      if (valueOf(second) !== 0n || third.kind !== 'size') throw new Read(call);
      return write(frame, call, first, WHOLE);
    case 'mcopy':
      if (third.kind !== 'size') break;
      return write(frame, call, first, WHOLE);
    case 'mstore':
      return storeWord(frame, call, first, second);
    case 'revert':
      // Whoever catches this is a reader in its own right.
      frame.demand(call, [first], 'whole', 'content');
      frame.demand(call, [second], 'size', 'extent');
      frame.halt();
      return CLEAN;
  }
  // `return` does not pass it on: its caller would decode the data as the function's results.
  const isPassedOn = name.startsWith('log') && second.kind === 'size';
  if (isPassedOn) frame.demand(call, [first], 'content');
  else if (seesData) throw new Read(call);
  frame.demand(call, given.slice(isPassedOn ? 2 : 0));
  if (['return', 'stop', 'invalid', 'selfdestruct'].includes(name)) frame.halt();
  if (CALLS.has(name)) frame.update({ hasReturnData: false });
  if (frame.arrival?.node !== call) return CLEAN;
  // A failed call leaves the start of its data where its output would have gone.
  const result = frame.arrive();
  write(frame, call, CLEAN, DERIVED);
  return result;
}

function arithmetic(name: string, given: readonly Taint[]): Taint {
  const [first = CLEAN, second = CLEAN] = given;
  const [a, b] = [valueOf(first), valueOf(second)];
  const isZero =
    (['and', 'mul', 'div'].includes(name) && (a === 0n || b === 0n)) ||
    (name === 'lt' && b === 0n) ||
    (name === 'gt' && a === 0n);
  if (isZero) return constant(0n);
  const operator = COMPARISONS[name];
  if (operator) return compared(first, operator, second);
  if (name === 'iszero') return compared(first, '==', constant(0n));
  if (a !== undefined && b !== undefined && (name === 'and' || name === 'or'))
    return constant(name === 'or' ? a | b : a & b);
  if (given.every(isClean) || name === 'pop') return CLEAN;
  if (name === 'add' && given.some(({ kind }) => kind === 'whole') && (a ?? b) === 32n) return CONTENT;
  // Sums, and rounding up to whole words.
  const isRoom = name === 'add' ? given.some(({ kind }) => kind === 'size' || kind === 'extent') : false;
  const isRounding = ['and', 'mul', 'div', 'shl', 'shr'].includes(name) && given.every((it) => isAtMost(it, 'extent'));
  return (isRoom && given.every((it) => it.kind !== 'derived')) || isRounding ? EXTENT : DERIVED;
}

function storeWord(frame: Frame, call: AssemblyCall, address: Taint, value: Taint): Taint {
  const written = memoryWrittenBy(call);
  const { at } = written ? regionOf(frame.program, written) : {};
  if (at === FREE_POINTER) {
    frame.demand(call, [value], 'content', 'extent');
    return CLEAN;
  }
  // The length of a copy.
  if (value.kind === 'size') return write(frame, call, address, WHOLE);
  if (!isClean(value)) return write(frame, call, address, DERIVED);
  frame.demand(call, [address], 'extent');
  const isCovered = ({ at: start, size }: Region): boolean =>
    at !== undefined && start !== undefined && size !== undefined && at <= start && start + size <= at + 32n;
  frame.update({ regions: new Map([...(frame.state?.regions ?? [])].filter(([, region]) => !isCovered(region))) });
  return CLEAN;
}

/** Marks what an instruction writes, and each variable of Solidity that points there. */
function write(frame: Frame, call: AssemblyCall, address: Taint, content: Taint): Taint {
  const { program, state } = frame;
  const written = memoryWrittenBy(call);
  const region = written && regionOf(program, written);
  if (!state?.hasFailed || !written || !region || region.size === 0n) return CLEAN;
  frame.demand(call, [address], 'whole', 'content', 'extent');
  frame.update({ regions: new Map(state.regions).set(call, region) });
  const callable = callableOf(call);
  if (!callable || region.at !== undefined) return CLEAN;
  const sources = variablesBehind(program, written.address);
  const isInMemory = (variable: VariableDeclaration): boolean =>
    locationOf(typeOfVariable(program, variable)) === 'memory';
  // After `bytes memory copy = buffer`, both name the same memory.
  const pointers = sources.filter(isInMemory);
  const aliases = findAll(callable, 'Identifier')
    .filter((name) => variablesBehind(program, name).some((variable) => pointers.includes(variable)))
    .flatMap((name) => variableOf(program, name) ?? [])
    .filter(isInMemory);
  // An integer from the caller may be the address of one of its values.
  const integers = sources.filter((variable) => isValueType(typeOfVariable(program, variable)));
  if ([...pointers, ...aliases, ...integers].some((variable) => isSharedWithin(callable, variable)))
    throw new Read(call);
  for (const variable of new Set([...pointers, ...aliases])) {
    const isBytes = pointers.includes(variable) && typeOfVariable(program, variable)?.kind === 'bytes';
    frame.set(variable, isBytes ? content : DERIVED);
  }
  return CLEAN;
}

function variablesBehind(program: Program, value: Node): VariableDeclaration[] {
  return ofType(originsOf(program, value), 'AssemblyIdentifier', 'Identifier').flatMap(
    (name) => variableOf(program, name) ?? [],
  );
}

/** Sees through a local of assembly that is set once, to a number. */
function regionOf(program: Program, { address, size }: MemoryOperand): Region {
  const defined = (node: Node): Node => {
    const block = node.type === 'AssemblyIdentifier' ? closest(node, 'InlineAssemblyStatement') : undefined;
    if (node.type !== 'AssemblyIdentifier' || !block) return node;
    const [only, ...more] = findAll(block, 'AssemblyLocalDefinition', 'AssemblyAssignment').filter(({ names }) =>
      names.some((name) => (typeof name === 'string' ? name : name.name) === node.name),
    );
    return (only?.type === 'AssemblyLocalDefinition' && more.length === 0 && only.expression) || node;
  };
  return constantRangeOf(program, { address: defined(address), size: typeof size === 'bigint' ? size : defined(size) });
}

function mayHoldData({ state }: Frame, range: Region): boolean {
  const startOf = ({ at }: Region): bigint => at ?? HEAP;
  const endsAfter = ({ at, size }: Region, offset: bigint): boolean =>
    at === undefined || size === undefined || at + size > offset;
  const overlaps = (region: Region): boolean => endsAfter(region, startOf(range)) && endsAfter(range, startOf(region));
  return range.size !== 0n && [...(state?.regions.values() ?? [])].some(overlaps);
}

/** Whether a pointer that assembly has worked out may lead to revert data. */
export function mayPointAtData(frame: Frame): boolean {
  return mayHoldData(frame, {});
}
