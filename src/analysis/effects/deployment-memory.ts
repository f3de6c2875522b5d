// During deployment immutables are kept in memory, in front of the free part, where assembly can overwrite them.
import type { AssemblyCall, ContractDefinition, Node } from '../../syntax/nodes.js';
import { children, closest, findAll } from '../../syntax/walk.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { deploymentCodeOf, derivedContractsOf } from '../semantics/inheritance.js';
import { memoryWrittenBy } from '../semantics/instructions.js';
import { originsOf } from '../semantics/origins.js';
import { constantInAssembly, constantRangeOf } from '../semantics/assembly-constants.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { locationOf } from '../semantics/types.js';
import { reachedByName, identifiersIn } from '../semantics/identifiers.js';

const FREE_POINTER = 0x40n;
const FIRST_IMMUTABLE = 0x80n;

/** Whether deploying a contract, or a derived contract, runs assembly that may lose the value of an immutable. */
export function mayLoseImmutable(program: Program, contract: ContractDefinition): Refusal | undefined {
  const call = derivedContractsOf(program, contract)
    .map((derived) => riskyAssemblyIn(program, derived))
    .find(Boolean);
  return (
    call &&
    refusal(
      'write',
      `during deployment an immutable is kept in memory, and ${quote(call)} (${call.file.cite(call)}) may lose it`,
      call,
    )
  );
}

/** Assembly that returns its own runtime code, or writes memory that was not allocated. */
const riskyAssemblyIn = memoized((program, contract: ContractDefinition): Node | undefined =>
  reachedByName(program, contract, deploymentCodeOf(program, contract))
    .filter((node) => identifiersIn(node).has('assembly'))
    .flatMap((node) => findAll(node, 'AssemblyCall'))
    .find(
      (call) =>
        call.functionName === 'return' ||
        (!isFatal(call) && (writesUnallocated(program, call) || resetsFreePointer(program, call))),
    ),
);

function isFatal({ parent }: AssemblyCall): boolean {
  const siblings = parent ? children(parent) : [];
  return siblings.some((node) => node.type === 'AssemblyCall' && node.functionName === 'revert');
}

function writesUnallocated(program: Program, call: AssemblyCall): boolean {
  const written = memoryWrittenBy(call);
  const { at, size } = written ? constantRangeOf(program, written) : {};
  if (!written || size === 0n) return false;
  return at === undefined ? !isAllocated(program, written.address) : size === undefined || at + size > FIRST_IMMUTABLE;
}

/** Assembly often borrows the pointer's word and puts it back, so only the last write of a block counts. */
function resetsFreePointer(program: Program, call: AssemblyCall): boolean {
  const setsPointer = ({ functionName, arguments: [address] }: AssemblyCall): boolean =>
    functionName === 'mstore' && address !== undefined && constantInAssembly(program, address) === FREE_POINTER;
  const [, value] = call.arguments;
  if (!value || !setsPointer(call)) return false;
  const last = findAll(closest(call, 'InlineAssemblyStatement') ?? call, 'AssemblyCall').findLast(setsPointer);
  return last === call && !isAllocated(program, value);
}

/** Whether an address comes from a pointer, and so moves up with the free memory. */
export function isAllocated(program: Program, address: Node): boolean {
  return originsOf(program, address).some((node) => {
    if (node.type === 'AssemblyCall') return node.functionName === 'mload' || node.functionName === 'msize';
    const variable = variableOf(program, node);
    return variable !== undefined && locationOf(typeOfVariable(program, variable)) === 'memory';
  });
}
