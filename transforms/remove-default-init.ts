import { defineTransform, edit, effects, fix, refusal, semantics, skip, tree, within } from '../src/toolkit.js';
import type { Callable, Expression, Program, Refusal, Type, VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'remove-default-init',
  effect: 'none',
  summary: 'Drop an initial value that is the type’s default.',
  description: `
    A variable starts at zero, \`false\` or empty without being told to. For a state variable the explicit value costs a
    storage write at deployment; for a local, a few gas without the optimizer.

    It leaves constants and immutables, a zero that has a name, a state variable that earlier deployment code may write,
    and, before 0.5.0, a local whose declaration can run twice, since only its initialiser resets it there.`,

  *run(file, program) {
    const hints = ['0', 'false', '""'].flatMap((zero) => [`= ${zero}`, `( ${zero} )`]);
    for (const variable of file.find('VariableDeclaration', hints)) {
      const value = initialValueOf(variable);
      const type = value && semantics.typeOfVariable(program, variable);
      if (!value || !type || !isDefault(program, value, type)) continue;
      const obstacle = tree.callableOf(variable)
        ? obstacleForLocal(program, variable)
        : obstacleForState(program, variable);
      const start = file.tokenBefore(file.tokenBefore(value.start)?.start ?? 0)?.end ?? value.start;
      if (obstacle) yield skip(variable, obstacle);
      else
        yield fix(
          variable,
          `\`${variable.name}\` starts at this value anyway`,
          edit.remove({ file, start, end: value.end }),
        );
    }
  },
});

function initialValueOf({ parent, mutability, initialValue, start }: VariableDeclaration): Expression | null {
  if (parent?.type !== 'VariableDeclarationStatement') return mutability === 'mutable' ? initialValue : null;
  // `(uint a) = 0` is a tuple, which needs its value.
  return parent.variables.length === 1 && parent.start === start ? parent.initialValue : null;
}

function isDefault(program: Program, expression: Expression, type: Type): boolean {
  const node = tree.unwrap(expression);
  const converted = semantics.convertedValue(program, node);
  // Zero stays zero through any conversion.
  if (converted) return isDefault(program, converted, type);
  if (node.type === 'BooleanLiteral') return !node.value;
  if (node.type === 'StringLiteral') return node.bytes.length === 0;
  return (
    node.type === 'NumberLiteral' &&
    semantics.integerValue(program, node) === 0n &&
    semantics.locationOf(type) === undefined
  );
}

function obstacleForLocal(program: Program, variable: VariableDeclaration): Refusal | undefined {
  const callable = tree.callableOf(variable);
  const location = semantics.locationOf(semantics.typeOfVariable(program, variable));
  if (!callable || (location && location !== 'memory')) return refusal('compile', 'a pointer needs a target');
  // `""` is a fresh allocation and the default is the shared zero slot, which assembly can tell apart.
  const write =
    location &&
    (effects.mayWriteMemory(program, [callable], () => false) ?? writeByCaller(program, variable, callable));
  if (write) return { ...write, message: `the default is an empty value that all share, and ${write.message}` };
  if (semantics.versionsOf(program, variable.file).allFrom('0.5.0')) return undefined;
  const runsTwice =
    tree.loopOf(
      variable.parent?.parent?.type === 'ForStatement' ? (variable.parent.parent.parent ?? variable) : variable,
    ) !== undefined ||
    callable.type === 'ModifierDefinition' ||
    callable.modifiers.some(({ name }) => mayRepeat(program, variable, name)) ||
    tree.findAll(callable, 'InlineAssemblyStatement').length > 0;
  const isUsedEarlier = semantics.referencesTo(program, variable).some(({ start }) => start < variable.start);
  return runsTwice || isUsedEarlier
    ? refusal('compiler-version', 'before 0.5.0 a local is zeroed once per call, not at its declaration')
    : undefined;
}

/** Whether a function that may be handed the value, by the variable's own or through others, writes memory from assembly. */
function writeByCaller(program: Program, variable: VariableDeclaration, owner: Callable): Refusal | undefined {
  if (semantics.visibilityOf(owner) === 'external' || !effects.mayWriteOrKeep(program, variable)) return undefined;
  const holders = new Set([owner]);
  for (const holder of holders) {
    const handsOn = [...holder.parameters, ...holder.returnParameters].some(
      ({ storageLocation }) => storageLocation === 'memory',
    );
    const files =
      handsOn && holder.name ? semantics.shippedAmong(program, semantics.filesContaining(program, holder.name)) : [];
    for (const caller of files.flatMap((file) => semantics.callablesWith(file, [holder.name]))) holders.add(caller);
  }
  const write = [...holders]
    .flatMap((holder) => [...effects.trace(program, [holder])])
    .find(({ kind }) => kind === 'writes-raw-memory');
  return write && semantics.blame('write', write, 'writes memory from assembly');
}

/** Whether a modifier may run its function's body more than once. */
function mayRepeat(program: Program, at: VariableDeclaration, name: string): boolean {
  const contract = tree.contractOf(at);
  if (!contract || semantics.gapInFamily(program, contract)) return true;
  const relatives = semantics
    .derivedContractsOf(program, contract)
    .flatMap((derived) => semantics.lineageOf(program, derived).contracts);
  return tree
    .ofType(
      relatives.flatMap(({ members }) => members),
      'ModifierDefinition',
    )
    .filter((modifier) => modifier.name === name)
    .map((modifier) => tree.findAll(modifier, 'Identifier').filter((identifier) => identifier.name === '_'))
    .some((placeholders) => placeholders.length > 1 || placeholders.some(tree.loopOf));
}

function obstacleForState(program: Program, variable: VariableDeclaration): Refusal | undefined {
  const contract = tree.contractOf(variable);
  if (!contract) return refusal('unsupported', 'it is not a state variable');
  for (const derived of semantics.derivedContractsOf(program, contract)) {
    const { unresolved } = semantics.lineageOf(program, derived);
    const write = effects.mayWriteInDeployment(
      program,
      semantics.codeBeforeInitializer(program, derived, variable),
      derived,
      variable,
    );
    if (write) return within('deployment may set it before this resets it', write);
    if (unresolved) {
      return refusal(
        'unresolved',
        `the base contract ${unresolved.baseName.namePath} is not resolved, and its constructor may set it`,
        unresolved,
      );
    }
  }
  return undefined;
}
