// The via-IR optimizer moves locals from the stack to memory when they run out of reach, but only in some code.
import { asSettings, type CompilerSettings } from '../../project/build.js';
import { isAtLeast } from '../../project/versions.js';
import type { Callable, ContractDefinition, InlineAssemblyStatement } from '../../syntax/nodes.js';
import { contractOf, findAll } from '../../syntax/walk.js';
import { otherPipelinesOf, settingsFor, versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { importersOf } from '../semantics/imports.js';
import { derivedContractsOf } from '../semantics/inheritance.js';
import { touchesMemory } from '../semantics/instructions.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { trace } from '../effects/trace.js';
import { locationOf } from '../semantics/types.js';
import { codeOf, identifiersIn } from '../semantics/identifiers.js';

/** Whether every pipeline that builds a function can move its locals to memory, so that its stack cannot overflow. */
export const spillsToMemory = memoized((program, callable: Callable): boolean => {
  const { file } = callable;
  const own = settingsFor(program, file);
  if (!canSpill(own)) return false;
  const all = [own, ...otherPipelinesOf(program, file).map(({ settings }) => settings)];
  const allFrom = (floor: string): boolean =>
    all.every(({ version }) => (version ? isAtLeast(version, floor) : versionsOf(program, file).anyFrom(floor)));
  if (!all.every(canSpill) || !allFrom('0.8.0')) return false;
  // Until 0.8.13 no assembly counted as safe.
  const isSafe = (block: InlineAssemblyStatement): boolean => allFrom('0.8.13') && isMemorySafe(program, block);
  return (
    hostsOf(program, callable).every((host) => assemblyIn(program, host).every(isSafe)) &&
    findAll(callable, 'InlineAssemblyStatement').every(isSafe) &&
    !mayRecurse(program, callable)
  );
});

function canSpill({ viaIR, optimizer, optimizerDetails: details }: CompilerSettings): boolean {
  return viaIR && optimizer && details?.yul !== false && asSettings(details?.yulDetails).stackAllocation !== false;
}

/** The contracts whose code may hold a function, those of tests included. */
function hostsOf(program: Program, callable: Callable): ContractDefinition[] {
  const contract = contractOf(callable);
  if (contract && contract.kind !== 'library') return derivedContractsOf(program, contract);
  return importersOf(program, callable.file)
    .flatMap(({ contracts }) => contracts)
    .filter((host) => codeOf(program, host).includes(callable));
}

const assemblyIn = memoized((program, contract: ContractDefinition): InlineAssemblyStatement[] =>
  codeOf(program, contract)
    .filter((code) => identifiersIn(code).has('assembly'))
    .flatMap((code) => findAll(code, 'InlineAssemblyStatement')),
);

/** solc takes a block for memory-safe if it is marked so, or neither touches memory nor assigns a pointer into it. */
function isMemorySafe(program: Program, block: InlineAssemblyStatement): boolean {
  const { file, start, body } = block;
  const isMarked =
    file.tokensIn({ start, end: body.start }).some(({ text }) => text.slice(1, -1) === 'memory-safe') ||
    file.commentsBefore(block).some(({ text }) => /^\/(\/\/|\*\*)[^]*@solidity\s+memory-safe-assembly/.test(text));
  return (
    isMarked ||
    findAll(block, 'AssemblyCall', 'AssemblyAssignment').every((node) =>
      node.type === 'AssemblyCall'
        ? !touchesMemory(node.functionName)
        : node.names.every((name) => {
            const variable = variableOf(program, name);
            return !variable || locationOf(typeOfVariable(program, variable)) !== 'memory';
          }),
    )
  );
}

/** A local in memory has one fixed address, which will not do for a function that may be running twice. */
function mayRecurse(program: Program, callable: Callable): boolean {
  return [...trace(program, [callable], { followNames: true })].some(
    (effect) => effect.kind === 'calls-pointer' || ('callable' in effect && effect.callable === callable),
  );
}
