import { declarations, defineTransform, edit, fix, isRefusal, layout, refusal, skip, tree } from '../src/toolkit.js';
import type { Edit, FunctionCall, Program, Refusal, StructDefinition, VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'pack-structs',
  effect: 'storage-layout',
  summary: 'Reorder a stored struct’s fields into fewer slots.',
  description: `
    Neighbouring fields share a slot if they fit in 32 bytes, and each slot less saves 22,100 gas when a struct is first
    stored. Fields move with their comments. A call that builds the struct by position gets the fields' names.

    It leaves a struct whose order can be seen: one in the ABI (a getter, an event and an error count), one that is
    ABI-encoded or has an EIP-712 type string, one that assembly touches, and one built from arguments whose order of
    evaluation matters. Stored data does not survive the change, so a contract that is already deployed cannot take it,
    and it leaves a struct that any contract with a [sign of a fixed layout](../storage-layout.md) stores.`,
  lintRules: ['gas-struct-packing'],

  *run(file, program) {
    if (!file.mentions('struct')) return;
    const members = [file.unit, ...file.contracts].flatMap((holder) => holder.members);
    for (const struct of tree.ofType(members, 'StructDefinition')) {
      const order = layout.tighterOrder(program, struct.members, {
        gains: () => true,
        needs: (pair) => layout.areNamedTogether(program, pair),
      });
      if (!order || layout.contractsStoring(program, struct).length === 0) continue;
      const edits = obstacleTo(program, struct) ?? reordering(program, struct, order);
      if (isRefusal(edits)) {
        yield skip(struct, edits);
        continue;
      }
      const [before, after] = [struct.members, order].map((fields) => layout.layOut(program, fields)?.slots ?? 0);
      yield fix(struct, `in another order \`${struct.name}\` takes ${after} of its ${before} slots`, edits);
    }
  },
});

function obstacleTo(program: Program, struct: StructDefinition): Refusal | undefined {
  const home = tree.contractOf(struct);
  const users = [...layout.contractsStoring(program, struct), ...(home && home.kind !== 'interface' ? [home] : [])];
  const fixed = users.map((contract) => layout.signOfFixedLayout(program, contract)).find(Boolean);
  return fixed ?? layout.commentOnOrder([struct]) ?? layout.exposureOf(program, struct);
}

function reordering(program: Program, struct: StructDefinition, order: VariableDeclaration[]): Edit[] | Refusal {
  const moves = edit.movesFor(struct.members, order);
  if (!moves) return refusal('comment', 'its fields share lines with comments');
  const calls = layout.constructionsOf(program, struct);
  if (isRefusal(calls)) return calls;
  // Before 0.7.0 a struct could be built without its mappings.
  const fields = struct.members.filter(({ typeName }) => typeName?.type !== 'Mapping');
  for (const call of calls) {
    const valueOf = (field: VariableDeclaration): FunctionCall['arguments'][number] | undefined =>
      call.arguments[call.names.length > 0 ? call.names.indexOf(field.name) : fields.indexOf(field)];
    const isFree = layout.swappedPairs(fields, order).every((pair) => {
      const [a, b] = pair.map(valueOf);
      return a && b && declarations.commute(program, a, b);
    });
    if (!isFree || call.arguments.length !== fields.length) {
      return refusal('order', `the arguments at ${call.file.cite(call)} would be evaluated in another order`, call);
    }
  }
  const positional = calls.filter(({ names }) => names.length === 0);
  return [...moves.flatMap(({ edits }) => edits), ...positional.flatMap((call) => withNames(call, fields))];
}

function withNames({ file, expression, arguments: values, end }: FunctionCall, fields: VariableDeclaration[]): Edit[] {
  return [
    edit.insert(file, file.tokenAfter(expression.end)?.end ?? end, '{'),
    ...values.map(({ start }, index) => edit.insert(file, start, `${fields[index]?.name ?? ''}: `)),
    edit.insert(file, end - 1, '}'),
  ];
}
