// The groups of variables in a file that could go to calldata, each judged by itself.
import { cost, effects, memoized, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Callable, FunctionDefinition, Program, Refusal, SourceFile } from '../../src/toolkit.js';
import type { VariableDeclaration } from '../../src/toolkit.js';
import { Group, hasCalldataEverywhere } from './group.js';

/** A parameter, and all that goes to calldata with it. */
export interface Move {
  readonly seed: VariableDeclaration;
  readonly variables: readonly VariableDeclaration[];
  readonly obstacle: Refusal | undefined;
  readonly noGain: string | undefined;
}

export const movesIn = memoized((program, file: SourceFile): Move[] => {
  if (!file.mentions('memory') || !semantics.versionsOf(program, file).allFrom('0.5.0')) return [];
  const moves: Move[] = [];
  const handled = new Set<VariableDeclaration>();
  for (const definition of candidatesIn(file)) {
    const inMemory = definition.parameters.filter(({ storageLocation }) => storageLocation === 'memory');
    // A function that becomes external takes all of its parameters with it.
    for (const seeds of hasCalldataEverywhere(program, definition) ? inMemory.map((one) => [one]) : [inMemory]) {
      const [seed] = seeds;
      if (!seed || handled.has(seed)) continue;
      const group = new Group(program);
      const obstacle = seeds.map((next) => group.add(next)).find(Boolean) ?? lackOfRoom(program, group, moves);
      const noGain = obstacle ? undefined : lackOfGainIn(program, group);
      if (!isEntry(definition) && (obstacle ?? noGain ?? !group.copied.has(seed))) continue;
      moves.push({ seed, variables: [...group.variables], obstacle, noGain });
      if (!obstacle) for (const variable of group.variables) handled.add(variable);
    }
  }
  return moves;
});

/** Moves that meet in a function share its stack, so they are made as one. */
export function joined(moves: readonly Pick<Move, 'variables'>[]): VariableDeclaration[][] {
  return moves.reduce<VariableDeclaration[][]>((sets, { variables }) => {
    const owners = new Set(variables.map(tree.callableOf));
    const met = sets.filter((set) => set.some((variable) => owners.has(tree.callableOf(variable))));
    return [...sets.filter((set) => !met.includes(set)), [...new Set([...variables, ...met.flat()])]];
  }, []);
}

export function byFunction(variables: readonly VariableDeclaration[]): Map<Callable, VariableDeclaration[]> {
  const owned = new Map<Callable, VariableDeclaration[]>();
  for (const variable of variables) {
    const owner = tree.callableOf(variable) as Callable;
    owned.set(
      owner,
      [...(owned.get(owner) ?? []), variable].sort((a, b) => a.start - b.start),
    );
  }
  return owned;
}

function isEntry({ visibility }: FunctionDefinition): boolean {
  return visibility === 'public' || visibility === 'external';
}

/** An internal function is only worth a look where some function has calldata to give it. */
function candidatesIn(file: SourceFile): FunctionDefinition[] {
  return file.contracts
    .filter(({ kind }) => kind === 'contract' || kind === 'abstract')
    .flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'))
    .filter((member) => member.kind === 'function' && member.isImplemented)
    .filter((member) => isEntry(member) || file.mentions('calldata'))
    .sort((a, b) => Number(isEntry(b)) - Number(isEntry(a)));
}

function lackOfRoom(program: Program, { variables, copied }: Group, earlier: readonly Move[]): Refusal | undefined {
  const accepted = earlier.filter(({ obstacle, noGain }) => !obstacle && !noGain);
  const move = byFunction(joined([...accepted, { variables: [...variables] }]).at(-1) ?? []);
  // A caller that passes calldata on holds its length too, once there is no copy.
  const given = [...variables].flatMap((variable) => copied.get(variable) ?? []);
  const crowded = [...move.keys(), ...given.flatMap((value) => tree.callableOf(value) ?? [])].find((owner) => {
    const moved = move.get(owner) ?? [];
    const used = moved.flatMap((variable) => effects.dataUsesOf(program, variable)).map(({ node }) => node);
    return !cost.hasRoomForCalldata(program, owner, moved, [
      ...used,
      ...given.filter((value) => tree.callableOf(value) === owner),
    ]);
  });
  return (
    crowded &&
    refusal('stack', `the stack of \`${crowded.name}\` may have no room for the length that calldata carries`)
  );
}

/** Each way in must pay for itself: a call from outside, and an internal one that hands calldata on. */
function lackOfGainIn(program: Program, { variables, copied }: Group): string | undefined {
  return [...variables]
    .filter(({ file }) => program.sourceOf(file).isTarget)
    .flatMap((variable) => {
      const owner = tree.callableOf(variable) as FunctionDefinition;
      const judge = (source: 'decoded' | 'copied'): string | undefined =>
        cost.lackOfGain(program, variable.file, cost.verdictOnCalldata(program, variable, source, variables));
      const isDecoded = isEntry(owner) && owner.parameters.includes(variable);
      return [isDecoded ? judge('decoded') : undefined, copied.has(variable) ? judge('copied') : undefined];
    })
    .find(Boolean);
}
