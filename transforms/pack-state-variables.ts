import {
  declarations,
  defineTransform,
  edit,
  fix,
  layout,
  memoized,
  refusal,
  semantics,
  skip,
  tree,
} from '../src/toolkit.js';
import type { ContractDefinition, Pair, Program, Refusal, VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'pack-state-variables',
  effect: 'storage-layout',
  summary: 'Reorder state variables into fewer slots.',
  description: `
    Neighbouring variables share a slot if they fit in 32 bytes, the last slot of a base contract included. A call that
    uses two of them then pays for one cold slot, not two. Each access also needs a mask, so only variables that one
    call may use together are brought together, and those are never parted. They move with their comments.

    A contract that is already deployed cannot take this as an upgrade, so it leaves any contract with a
    [sign of a fixed layout](../storage-layout.md). It also leaves variables whose initialisers depend on their order,
    and those with a comment about slots or their order.`,

  *run(file, program) {
    for (const contract of file.contracts) {
      const plan = planFor(program, contract);
      if (!plan) continue;
      const { order, noGain } = plan;
      const variables = layout.storedVariablesOf(contract);
      const moves = edit.movesFor(variables, order);
      const obstacle =
        layout.signOfFixedLayout(program, contract) ??
        layout.commentOnOrder(variables) ??
        tangle(program, contract, order);
      if (obstacle ?? !moves) {
        const first = order.find((variable, index) => variable !== variables[index]) ?? contract;
        yield skip(first, obstacle ?? refusal('comment', 'the variables share lines with comments'));
        continue;
      }
      // The order was chosen for the storage as it stands, so other changes to that wait.
      const bases = semantics.lineageOf(program, contract).contracts.filter((base) => planFor(program, base));
      const options = {
        noGain,
        claims: [...bases, ...variables],
        bundle: { key: `${file.path} ${contract.name}`, size: moves.length },
      };
      const { placements = [] } = layout.layOut(program, [...inheritedBy(program, contract), ...order]) ?? {};
      for (const { node, edits } of moves) {
        const own = placements.find(({ variable }) => variable === node);
        const mate = placements.find(({ variable, slot }) => variable !== node && slot === own?.slot)?.variable;
        const purpose = mate ? `share a slot with \`${mate.name}\`` : 'free a slot';
        yield fix(node, `move \`${node.name}\` up, to ${purpose}`, edits, options);
      }
    }
  },
});

function inheritedBy(program: Program, contract: ContractDefinition): VariableDeclaration[] {
  return semantics.lineageOf(program, contract).contracts.slice(1).reverse().flatMap(layout.storedVariablesOf);
}

const planFor = memoized((program, contract: ContractDefinition) => {
  const variables = layout.storedVariablesOf(contract);
  if (variables.length < 2) return undefined;
  const fixed = inheritedBy(program, contract);
  const needs = (pair: Pair): boolean =>
    semantics
      .shippedDerivedContractsOf(program, contract)
      .some((derived) => layout.areUsedTogether(program, derived, pair));
  const paying = layout.tighterOrder(program, variables, { fixed, gains: needs, needs });
  if (paying) return { order: paying, noGain: layout.costOfLayout(program, contract, paying) };
  const order = layout.tighterOrder(program, variables, { fixed, gains: () => true, needs });
  return (
    order && { order, noGain: 'no call uses the variables that would share a slot, and each access would cost more' }
  );
});

/** A variable that moves up passes every declaration between its new place and its old one. */
function tangle(program: Program, contract: ContractDefinition, order: VariableDeclaration[]): Refusal | undefined {
  const all = tree
    .ofType(contract.members, 'VariableDeclaration')
    .filter(({ mutability }) => mutability !== 'constant');
  for (const [index, variable] of order.entries()) {
    const overtaken = order.slice(index + 1).filter(({ start }) => start < variable.start);
    if (overtaken.length === 0) continue;
    const anchor = order.slice(0, index).findLast((other) => overtaken.every(({ start }) => other.start < start));
    const passed = all.filter((other) =>
      other.mutability === 'mutable'
        ? overtaken.includes(other)
        : other.start > (anchor?.start ?? -1) && other.start < variable.start,
    );
    const other = passed.find((earlier) => !declarations.initializersCommute(program, earlier, variable));
    if (other)
      return refusal(
        'order',
        `the initialiser of \`${variable.name}\` has to run after that of \`${other.name}\``,
        other,
      );
  }
  return undefined;
}
