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
  const accepted = new JoinedMoves();
  const handled = new Set<VariableDeclaration>();
  for (const definition of candidatesIn(file)) {
    const inMemory = definition.parameters.filter(({ storageLocation }) => storageLocation === 'memory');
    // A function that becomes external takes all of its parameters with it.
    for (const seeds of hasCalldataEverywhere(program, definition) ? inMemory.map((one) => [one]) : [inMemory]) {
      const [seed] = seeds;
      if (!seed || handled.has(seed)) continue;
      const group = new Group(program);
      const obstacle = seeds.map((next) => group.add(next)).find(Boolean) ?? lackOfRoom(program, group, accepted);
      const noGain = obstacle ? undefined : lackOfGainIn(program, group);
      if (!isEntry(definition) && (obstacle ?? noGain ?? !group.copied.has(seed))) continue;
      moves.push({ seed, variables: [...group.variables], obstacle, noGain });
      if (!obstacle && !noGain) accepted.add([...group.variables]);
      if (!obstacle) for (const variable of group.variables) handled.add(variable);
    }
  }
  return moves;
});

/** Moves that meet in a function share its stack, so they are made as one. */
class JoinedMoves {
  readonly sets = new Set<VariableDeclaration[]>();
  private readonly byOwner = new Map<Callable | undefined, VariableDeclaration[]>();

  /** Some variables, and those of the moves that they meet. */
  with(variables: readonly VariableDeclaration[]): VariableDeclaration[] {
    return [...new Set([...variables, ...this.metBy(variables).flat()])];
  }

  add(variables: readonly VariableDeclaration[]): void {
    const set = this.with(variables);
    for (const met of this.metBy(variables)) this.sets.delete(met);
    for (const variable of set) this.byOwner.set(tree.callableOf(variable), set);
    this.sets.add(set);
  }

  private metBy(variables: readonly VariableDeclaration[]): VariableDeclaration[][] {
    return [...new Set(variables.map((variable) => this.byOwner.get(tree.callableOf(variable))))].filter(
      (set) => !!set,
    );
  }
}

export function joined(moves: readonly Pick<Move, 'variables'>[]): VariableDeclaration[][] {
  const all = new JoinedMoves();
  for (const { variables } of moves) all.add(variables);
  return [...all.sets];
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

function lackOfRoom(program: Program, { variables, copied }: Group, accepted: JoinedMoves): Refusal | undefined {
  const move = byFunction(accepted.with([...variables]));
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
