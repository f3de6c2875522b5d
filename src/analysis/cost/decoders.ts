// A contract has one ABI decoder for each type and data location. If one parameter goes to calldata while another of its
// type stays in memory, the contract holds both, and likewise two routines to encode or to store that type.
import type { ContractDefinition, VariableDeclaration } from '../../syntax/nodes.js';
import { dataUsesOf, type DataUse } from '../effects/data-uses.js';
import { closure, type Program } from '../program/program.js';
import type { Compiler } from '../semantics/compilers.js';
import { typeOfVariable, typesWithin } from '../semantics/declared-types.js';
import { entryPointsOf } from '../semantics/inheritance.js';
import { locationOf, type Type } from '../semantics/types.js';
import { argumentsOf, decoderOf } from './arguments.js';
import { CalldataEstimate, operationOf, perGenerator, type Generator } from './calldata.js';
import type { Verdict } from './gain.js';

/** Bytes of code for each array, text or struct in a type. */
const SIZES = {
  // Once for the type.
  memoryDecoder: { optimized: 150, plain: 350, viaIR: 140, coderV1: 0 },
  calldataDecoder: { optimized: 60, plain: 130, viaIR: 55, coderV1: 0 },
  encoder: { optimized: 40, plain: 100, viaIR: 40, coderV1: 0 },
  storeText: { optimized: 150, plain: 220, viaIR: 50, coderV1: 130 },
  storeArray: { optimized: 45, plain: 75, viaIR: 0, coderV1: 0 },
  storeStruct: { optimized: 40, plain: 350, viaIR: 50, coderV1: 0 },
  // At each use.
  hash: { optimized: 45, plain: 90, viaIR: 20, coderV1: 30 },
  copy: { optimized: 50, plain: 70, viaIR: 20, coderV1: 0 },
} satisfies Record<string, Record<Generator, number>>;
type Routine = keyof typeof SIZES;

/** If the memory decoder goes, these take the place of their like for memory. */
const REPLACING: readonly Routine[] = ['encoder', 'storeText', 'storeArray', 'storeStruct'];

const GAS_PER_DEPLOYED_BYTE = 200;

/** The parameters of a deployed contract that are now decoded into memory, grouped by the decoder that they share. */
export function parametersByDecoder(program: Program, contract: ContractDefinition): VariableDeclaration[][] {
  const groups = new Map<string, VariableDeclaration[]>();
  for (const parameter of parametersIn(program, contract, 'memory')) {
    const key = decoderOf(typeOfVariable(program, parameter));
    groups.set(key, [...(groups.get(key) ?? []), parameter]);
  }
  return [...groups.values()];
}

/**
 * Whether the gas that some parameters with one decoder save pays for the code that they add. As solc's optimizer does,
 * it takes each function to be called `runs` times. `moved` are all the variables that go to calldata.
 */
export function verdictOnDecoder(
  program: Program,
  contract: ContractDefinition,
  parameters: readonly VariableDeclaration[],
  moved: ReadonlySet<VariableDeclaration>,
): (compiler: Compiler) => Verdict {
  const type = parameters[0] && typeOfVariable(program, parameters[0]);
  const isKept = argumentsOf(program, contract)
    .filter(({ parameter }) => !parameter || (isIn(parameter, 'memory') && !moved.has(parameter)))
    .flatMap((other) => typesWithin(program, other.type))
    .some((part) => decoderOf(part) === decoderOf(type));

  const present = routinesFor(program, parametersIn(program, contract, 'calldata'), (it) => isIn(it, 'calldata'));
  const needed = routinesFor(program, parameters, (variable) => moved.has(variable));
  const added = [...needed].flatMap(([key, routine]) =>
    present.has(key) || (!isKept && REPLACING.includes(routine)) ? [] : routine,
  );
  const removed = isKept ? [] : referencesIn(program, type).map((): Routine => 'memoryDecoder');

  const balanceWith = perGenerator(program, contract, (generator) => {
    const sizeOf = (routines: Routine[]): number => routines.reduce((sum, it) => sum + SIZES[it][generator], 0);
    const estimate = new CalldataEstimate(program, moved, generator);
    const gas = parameters.reduce((sum, it) => sum + Math.max(0, estimate.gainOverDecoding(it).least), 0);
    return { bytes: sizeOf(added) - sizeOf(removed), gas };
  });
  return (compiler) => {
    const [{ bytes, gas }, { runs }] = [balanceWith(compiler), compiler];
    if (gas * runs >= bytes * GAS_PER_DEPLOYED_BYTE) return 'saves';
    const code = isKept ? 'a second decoder, beside the one for memory,' : 'copying it';
    return { costs: `${code} would add about ${bytes} bytes to ${contract.name}, which ${runs} calls do not pay for` };
  };
}

function isIn({ storageLocation }: VariableDeclaration, location: 'memory' | 'calldata'): boolean {
  return storageLocation === location;
}

function parametersIn(
  program: Program,
  contract: ContractDefinition,
  location: 'memory' | 'calldata',
): VariableDeclaration[] {
  return entryPointsOf(program, contract).flatMap(({ parameters }) => parameters.filter((it) => isIn(it, location)));
}

function referencesIn(program: Program, type: Type | undefined): (Type | undefined)[] {
  return typesWithin(program, type).filter(locationOf);
}

/** The code that some parameters in calldata need, by a key that is equal where it is shared. */
function routinesFor(
  program: Program,
  parameters: readonly VariableDeclaration[],
  isInCalldata: (variable: VariableDeclaration) => boolean,
): Map<string, Routine> {
  const routines = new Map<string, Routine>();
  const add = (type: Type | undefined, routineOf: (part: Type | undefined) => Routine, place = ''): void => {
    for (const part of referencesIn(program, type))
      routines.set(`${routineOf(part)} ${decoderOf(part)} ${place}`, routineOf(part));
  };
  const boundBy = (use: DataUse): VariableDeclaration[] =>
    use.kind === 'binds' && isInCalldata(use.variable) ? [use.variable] : [];
  const storing = (part: Type | undefined): Routine =>
    part?.kind === 'struct' ? 'storeStruct' : part?.kind === 'array' ? 'storeArray' : 'storeText';

  for (const parameter of parameters) add(typeOfVariable(program, parameter), () => 'calldataDecoder');
  const variables = closure(parameters, (variable) => dataUsesOf(program, variable).flatMap(boundBy));
  for (const use of variables.flatMap((variable) => dataUsesOf(program, variable))) {
    const [operation, { node, type }] = [operationOf(use), use];
    if (operation === 'encodes') add(type, () => 'encoder');
    else if (operation === 'stores') add(type, storing);
    else if (operation !== 'reads' && boundBy(use).length === 0)
      add(type, () => (operation === 'hashes' ? 'hash' : 'copy'), `${node.file.path}@${node.start}`);
  }
  return routines;
}
