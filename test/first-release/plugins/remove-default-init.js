import { callableOf, codeBeforeInitializer, contractOf, convertedValue, defineTransform, findAll, fix, } from 'solfix/toolkit';
import { gapInFamily, heirsOf, lineageOf, locationOf, loopOf, mayWriteInDeployment, mayWriteMemory, } from 'solfix/toolkit';
import { integerValue, ofType, referencesTo, remove, skip, typeOfVariable, unwrap, versionsOf, } from 'solfix/toolkit';
import { blame, callablesWith, filesContaining, mayWriteOrKeep, shippedAmong, trace, visibilityOf, } from 'solfix/toolkit';
export default defineTransform({
    id: 'first-remove-default-init',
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
            const type = value && typeOfVariable(program, variable);
            if (!value || !type || !isDefault(program, value, type))
                continue;
            const obstacle = callableOf(variable) ? obstacleForLocal(program, variable) : obstacleForState(program, variable);
            const start = file.tokenBefore(file.tokenBefore(value.start)?.start ?? 0)?.end ?? value.start;
            if (obstacle)
                yield skip(variable, obstacle);
            else
                yield fix(variable, `\`${variable.name}\` starts at this value anyway`, remove({ file, start, end: value.end }));
        }
    },
});
function initialValueOf({ parent, mutability, initialValue, start }) {
    if (parent?.type !== 'VariableDeclarationStatement')
        return mutability === 'mutable' ? initialValue : null;
    // `(uint a) = 0` is a tuple, which needs its value.
    return parent.variables.length === 1 && parent.start === start ? parent.initialValue : null;
}
function isDefault(program, expression, type) {
    const node = unwrap(expression);
    const converted = convertedValue(program, node);
    // Zero stays zero through any conversion.
    if (converted)
        return isDefault(program, converted, type);
    if (node.type === 'BooleanLiteral')
        return !node.value;
    if (node.type === 'StringLiteral')
        return node.bytes.length === 0;
    return node.type === 'NumberLiteral' && integerValue(program, node) === 0n && locationOf(type) === undefined;
}
function obstacleForLocal(program, variable) {
    const callable = callableOf(variable);
    const location = locationOf(typeOfVariable(program, variable));
    if (!callable || (location && location !== 'memory'))
        return 'a pointer needs a target';
    // `""` is a fresh allocation and the default is the shared zero slot, which assembly can tell apart.
    const write = location && (mayWriteMemory(program, [callable], () => false) ?? writeByCaller(program, variable, callable));
    if (write)
        return `the default is an empty value that all share, and ${write}`;
    if (versionsOf(program, variable.file).allFrom('0.5.0'))
        return undefined;
    const runsTwice = loopOf(variable.parent?.parent?.type === 'ForStatement' ? (variable.parent.parent.parent ?? variable) : variable) !== undefined ||
        callable.type === 'ModifierDefinition' ||
        callable.modifiers.some(({ name }) => mayRepeat(program, variable, name)) ||
        findAll(callable, 'InlineAssemblyStatement').length > 0;
    const isUsedEarlier = referencesTo(program, variable).some(({ start }) => start < variable.start);
    return runsTwice || isUsedEarlier
        ? 'before 0.5.0 a local is zeroed once per call, not at its declaration'
        : undefined;
}
/** Whether a function that may be handed the value, by the variable's own or through others, writes memory from assembly. */
function writeByCaller(program, variable, owner) {
    if (visibilityOf(owner) === 'external' || !mayWriteOrKeep(program, variable))
        return undefined;
    const holders = new Set([owner]);
    for (const holder of holders) {
        const handsOn = [...holder.parameters, ...holder.returnParameters].some(({ storageLocation }) => storageLocation === 'memory');
        const files = handsOn && holder.name ? shippedAmong(program, filesContaining(program, holder.name)) : [];
        for (const caller of files.flatMap((file) => callablesWith(file, [holder.name])))
            holders.add(caller);
    }
    const write = [...holders]
        .flatMap((holder) => [...trace(program, [holder])])
        .find(({ kind }) => kind === 'writes-raw-memory');
    return write && blame(write, 'writes memory from assembly');
}
/** Whether a modifier may run its function's body more than once. */
function mayRepeat(program, at, name) {
    const contract = contractOf(at);
    if (!contract || gapInFamily(program, contract))
        return true;
    const relatives = heirsOf(program, contract).flatMap((heir) => lineageOf(program, heir).contracts);
    return ofType(relatives.flatMap(({ members }) => members), 'ModifierDefinition')
        .filter((modifier) => modifier.name === name)
        .map((modifier) => findAll(modifier, 'Identifier').filter((identifier) => identifier.name === '_'))
        .some((placeholders) => placeholders.length > 1 || placeholders.some(loopOf));
}
function obstacleForState(program, variable) {
    const contract = contractOf(variable);
    if (!contract)
        return 'it is not a state variable';
    for (const heir of heirsOf(program, contract)) {
        const { unresolved } = lineageOf(program, heir);
        const write = mayWriteInDeployment(program, codeBeforeInitializer(program, heir, variable), heir, variable);
        if (write)
            return `deployment may set it before this resets it: ${write}`;
        if (unresolved) {
            return `the base contract ${unresolved.baseName.namePath} is not resolved, and its constructor may set it`;
        }
    }
    return undefined;
}
