import { callableOf, contains, contractOf, copiesIn, defineTransform, fix, isCheaperInPlace, mayDiffer, } from 'solfix/toolkit';
import { heirsOf, lackOfGain, ofType, quote, readsOfCopy, replace, skip, typeOfVariable } from 'solfix/toolkit';
export default defineTransform({
    id: 'first-storage-pointer',
    effect: 'none',
    summary: 'Point at a stored struct or array instead of copying all of it to memory.',
    description: `
    \`T memory x = stored\` reads every slot of the value, at 2,100 gas each when cold, however few the function goes on
    to use. With \`storage\` in place of \`memory\`, only those are read.

    It leaves a copy that is written, passed on or used in assembly, and one whose original may change before the last
    read: directly, through an alias, in a callee, or by re-entry. It also leaves a copy that is cheaper than the
    reads would be, as when a loop uses the same field again and again. Before 0.8.15 it leaves a copy whose string or
    \`bytes\` is encoded or logged, since from storage it can get an extra word, or stray bytes as padding.`,
    *run(file, program) {
        for (const copy of copiesIn(program, file)) {
            const { variable, declaration, original } = copy;
            const reads = readsOfCopy(program, variable);
            const obstacle = typeof reads === 'string' ? reads : obstacleTo(program, copy, reads);
            if (obstacle)
                yield skip(variable, obstacle);
            const type = typeOfVariable(program, variable);
            const keyword = file.tokensIn(variable).findLast(({ text }) => text === 'memory');
            if (obstacle || typeof reads === 'string' || reads.length === 0 || !type || !keyword)
                continue;
            const noGain = lackOfGain(program, file, (compiler) => isCheaperInPlace(program, type, declaration, reads, compiler)
                ? 'saves'
                : { costs: 'its reads may cost more than the copy' });
            yield fix(variable, `point at ${quote(original)} instead of copying it`, replace({ file, ...keyword }, 'storage'), {
                noGain,
                claims: [callableOf(variable) ?? variable],
            });
        }
    },
});
function obstacleTo(program, { declaration, original }, reads) {
    const callable = callableOf(declaration);
    if (callable && mustBePure(program, callable))
        return 'a `pure` function may not read through a storage pointer';
    for (const read of reads) {
        // Before 0.5.0 a local is in view throughout its function.
        if (read.start < declaration.end || !contains(declaration.parent ?? declaration, read))
            return `${quote(read)} may be read where the declaration has not run`;
        const change = mayDiffer(program, declaration, original, read);
        if (change)
            return `the original of ${quote(read)} may change while the copy is in use: ${change}`;
    }
    return undefined;
}
function mustBePure(program, callable) {
    if (callable.type === 'FunctionDefinition')
        return callable.stateMutability === 'pure';
    const contract = contractOf(callable);
    return (contract ? heirsOf(program, contract) : [])
        .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
        .filter(({ stateMutability }) => stateMutability === 'pure')
        .some(({ modifiers }) => modifiers.some(({ name }) => name === callable.name));
}
