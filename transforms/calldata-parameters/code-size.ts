// Parameters that share a decoder are decided together, in each deployed contract that has them.
import { cost, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, Program, VariableDeclaration } from '../../src/toolkit.js';
import { movesIn, type Move } from './moves.js';

/** The moves that save less gas than their code costs, each with the reason. Some may be in other files. */
export function unpaidFor(program: Program, own: readonly Move[]): Map<Move, string> {
  // Every file that has a say in a contract sees the same moves, and so comes to the same result.
  const [moves, contracts] = [new Set(own), new Set<ContractDefinition>()];
  for (const move of moves) {
    const owners = new Set(move.variables.flatMap((variable) => tree.contractOf(variable) ?? []));
    const shipped = [...owners].filter(({ file }) => program.sourceOf(file).isTarget);
    for (const contract of shipped.flatMap((owner) => semantics.mostDerivedContractsOf(program, owner))) {
      if (contracts.has(contract)) continue;
      contracts.add(contract);
      for (const other of movesFor(program, contract)) moves.add(other);
    }
  }

  // A move that is given up keeps its decoders for memory, which may make another one not worth its code.
  const unpaid = new Map<Move, string>();
  for (let before = -1; unpaid.size > before;) {
    before = unpaid.size;
    const left = [...moves].filter((move) => !unpaid.has(move));
    const moved = new Set(left.flatMap(({ variables }) => variables));
    const reasons = new Map([...contracts].flatMap((contract) => unpaidIn(program, contract, moved)));
    for (const move of left) {
      const reason = move.variables.map((variable) => reasons.get(variable)).find(Boolean);
      if (reason) unpaid.set(move, reason);
    }
  }
  return unpaid;
}

function movesFor(program: Program, contract: ContractDefinition): Move[] {
  const { contracts } = semantics.lineageOf(program, contract);
  return [...new Set(contracts.map(({ file }) => file))]
    .filter((file) => program.sourceOf(file).isTarget)
    .flatMap((file) => movesIn(program, file))
    .filter(
      ({ seed, obstacle, noGain }) => !obstacle && !noGain && contracts.some((it) => it === tree.contractOf(seed)),
    );
}

function unpaidIn(
  program: Program,
  contract: ContractDefinition,
  moved: ReadonlySet<VariableDeclaration>,
): [VariableDeclaration, string][] {
  return cost.parametersByDecoder(program, contract).flatMap((sharing) => {
    const parameters = sharing.filter((parameter) => moved.has(parameter));
    if (parameters.length === 0) return [];
    const reason = cost.lackOfGain(program, contract.file, cost.verdictOnDecoder(program, contract, parameters, moved));
    return reason ? parameters.map((parameter): [VariableDeclaration, string] => [parameter, reason]) : [];
  });
}
