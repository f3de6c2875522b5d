import { defineTransform, edit, fix, skip } from '../src/toolkit.js';
import type { Edit, Finding, Node, Program, VariableDeclaration } from '../src/toolkit.js';
import { unpaidFor } from './calldata-parameters/code-size.js';
import { hasCalldataEverywhere } from './calldata-parameters/group.js';
import { byFunction, joined, movesIn, type Move } from './calldata-parameters/moves.js';

export default defineTransform({
  id: 'calldata-parameters',
  effect: 'none',
  summary: 'Take a parameter that is only read as `calldata`, not `memory`.',
  description: `
    A \`memory\` parameter is copied out of the call's data on entry; a \`calldata\` one is read where it is. Overrides,
    locals that name a part of the parameter, and internal functions that are only ever given calldata change with it.
    Before 0.6.9 the function goes from \`public\` to \`external\` as well; 0.4 is not handled.

    Calldata is validated when it is read, not on entry, so a call whose ABI encoding is malformed may be refused later
    than before, or not at all if the bad part is never read. That also makes each read dearer, so a parameter stays in
    memory if any path through the function and its callees would cost more, for any number of items. A list that the
    caller passes is taken to have at least one.

    Where a parameter of the same type stays in memory, the contract needs a second decoder. The parameters of that
    type then move only if the gas that they save in as many calls as the optimizer's \`runs\` pays for deploying it.

    It leaves a parameter that is written, returned or kept, by the function or by a callee; a function with assembly,
    with an internal caller that passes memory, or with no room on the stack; uses that the pragma's compilers get wrong
    with calldata; and what code outside the project may depend on: libraries, and public functions that are \`virtual\`
    or in an abstract contract that nothing here derives from.`,
  lintRules: ['gas-calldata-parameters'],

  *run(file, program) {
    const found = movesIn(program, file);
    const paying = found.filter(({ obstacle, noGain }) => !obstacle && !noGain);
    const unpaid = unpaidFor(program, paying);
    const chosen: Move[] = [];
    for (const move of found) {
      const noGain = move.noGain ?? unpaid.get(move);
      if (move.obstacle) yield skip(move.seed, move.obstacle);
      else if (noGain) yield* fixesFor(program, move.variables, move.seed, noGain);
      else chosen.push(move);
    }
    for (const variables of joined(chosen)) {
      const seed = variables.find((variable) => variable.file === file);
      if (seed) yield* fixesFor(program, variables, seed);
    }
  },
});

function fixesFor(program: Program, moved: readonly VariableDeclaration[], seed: Node, noGain?: string): Finding[] {
  const move = byFunction(moved);
  const bundle = { key: `${seed.file.path}@${seed.start}`, size: move.size };
  return [...move].map(([owner, variables]) => {
    const edits = variables.flatMap((variable) => reword(variable, 'memory', 'calldata'));
    const becomesExternal = !hasCalldataEverywhere(program, owner);
    if (becomesExternal) edits.push(...reword(owner, 'public', 'external'));
    const names = variables.map(({ name }) => (name ? `\`${name}\`` : 'an unnamed parameter')).join(', ');
    const message = `read ${names} from calldata${becomesExternal ? `, making \`${owner.name}\` external` : ''}`;
    return fix(variables[0] as Node, message, edits, { noGain, bundle, claims: [owner] });
  });
}

function reword(node: Node, from: string, to: string): Edit[] {
  const word = node.file.tokensIn(node).find(({ text }) => text === from);
  return word ? [edit.replace({ ...word, file: node.file }, to)] : [];
}
