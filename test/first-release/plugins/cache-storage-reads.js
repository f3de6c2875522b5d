import { cellsIn, codeAfter, codeFrom, defineTransform, fix, insert, isInReach, isReloaded } from 'solfix/toolkit';
import { isValueUnused, lackOfGain, leadsToRevert, loopsAround, mayOutdate, mayRereadIn } from 'solfix/toolkit';
import { contains, entriesIn, isEntry, lookupsFor, operand, piecesOf, quote, replace, skip } from 'solfix/toolkit';
import { sourcesOf } from './cache-storage-reads/sources.js';
export default defineTransform({
    id: 'first-cache-storage-reads',
    effect: 'none',
    summary: 'Read a value from storage once, and use a local from then on.',
    description: `
    Each further read of a state variable, a field or a mapping entry costs 100 gas, and more where a key has to be
    hashed. The value comes from a local that already holds it, from the value that was just assigned, or from a new
    local, which goes before the loop if every round reads it. A struct that is looked up again and again in a mapping
    or an array gets a storage pointer.

    It leaves a read if anything in between may write the place or change a key: an alias, a callee, an override,
    assembly, or re-entry from an external call. It never moves a read onto a branch that skipped it, or a read that can
    revert ahead of other code, and it leaves a function whose stack may have no room. A loop that has no round now
    pays for one read. Where the optimizer would merge the two reads by itself, nothing changes.`,
    *run(file, program) {
        for (const callable of mayRereadIn(program, file)) {
            // A value saves more than a pointer, so it has first call on the stack.
            const groups = callable.body ? [...cellsIn(program, callable.body), ...entriesIn(program, callable.body)] : [];
            for (const accesses of groups)
                yield* findingsFor(program, callable, accesses);
        }
    },
});
function* findingsFor(program, callable, accesses) {
    const settled = new Set();
    const left = new Map();
    for (const first of accesses) {
        for (const source of settled.has(first) ? [] : sourcesOf(program, first, accesses)) {
            const uses = accesses.filter((use) => {
                if (settled.has(use) || !isInRange(source, use))
                    return false;
                const obstacle = obstacleTo(program, source, use);
                const isNews = use !== first || loopsAround(source.statement, use.node).length > 0;
                if (obstacle && isNews && !isPlainlyWritten(source, use, accesses))
                    left.set(use.node, skip(use.node, obstacle));
                return !obstacle;
            });
            const finding = findingFor(program, callable, source, uses);
            if (finding?.kind === 'skip')
                left.set(finding.at, finding);
            if (finding?.kind !== 'fix')
                continue;
            for (const use of uses)
                left.delete(use.node);
            if (finding.noGain) {
                left.set(finding.at, finding);
                continue;
            }
            // An update that is served now may be a source in the next pass.
            for (const use of [first, ...uses])
                settled.add(use);
            yield finding;
        }
    }
    const findings = [...left.values()];
    yield* findings.filter((finding) => findings.find(({ message }) => message === finding.message) === finding);
}
function isInRange({ statement, isBefore }, { node, mode, by }) {
    // `x++` as a value has no short spelling in terms of a local.
    if (mode === 'write' || (by?.type === 'UnaryOperation' && !isValueUnused(by)))
        return false;
    return contains(statement.parent ?? statement, node) && node.start >= (isBefore ? statement.start : statement.end);
}
/** Nobody expects to hear that a read which follows `x = …` was left. */
function isPlainlyWritten({ statement, isBefore }, use, accesses) {
    const end = loopsAround(statement.parent ?? statement, use.node).at(-1)?.end ?? use.node.start;
    const start = isBefore ? statement.start : statement.end;
    return accesses.some(({ node, mode }) => mode !== 'read' && node.start >= start && node.start < end);
}
function codeUpTo(program, { statement, isBefore }, read) {
    return (isBefore ? codeFrom : codeAfter)(program, statement, read);
}
function obstacleTo(program, source, { node }) {
    const between = codeUpTo(program, source, node);
    const change = mayOutdate(program, between, node);
    if (change)
        return `${quote(node)} may have changed: ${change}`;
    const obstacle = source.obstacleAt?.(node, between);
    if (obstacle || !source.local)
        return obstacle;
    return isInReach(program, source.local, node) ? undefined : 'a local may lie too deep in the stack here';
}
function findingFor(program, callable, source, uses) {
    const { origin, statement, isBefore } = source;
    if (isBefore && !uses.some(({ node }) => node === origin))
        return undefined;
    const isRepeated = ({ node }) => loopsAround(statement.parent ?? statement, node).length > 0;
    const saved = uses.filter((use) => (use.node !== origin || isRepeated(use)) && !leadsToRevert(program, use.node));
    const at = saved[0]?.node;
    if (!at)
        return undefined;
    // To save one hash is not worth a new line.
    const isSlight = isBefore && saved.length === 1 && !saved.some(isRepeated) && isEntry(program, at) && lookupsFor(program, at) < 2;
    if (isSlight)
        return undefined;
    const plan = source.plan(uses);
    if (typeof plan === 'string')
        return skip(at, plan);
    const noGain = lackOfGain(program, at.file, (compiler) => saved.some(({ node }) => isReloaded(program, origin, node, codeUpTo(program, source, node), compiler))
        ? 'saves'
        : { even: 'the optimizer saves this read by itself' });
    const rest = uses.filter(({ node }) => !plan.edits.some((edit) => contains(edit, node)));
    const edits = [...plan.edits, ...rest.flatMap((use) => fromLocal(use, plan.name))];
    return fix(at, `take ${quote(at)} from \`${plan.name}\` instead of reading it again`, edits, {
        noGain,
        claims: [callable],
    });
}
/** `x` becomes `local`, and `x -= y` becomes `x = local - y`. */
function fromLocal({ node, by }, name) {
    if (!by)
        return [replace(node, name)];
    const { file } = node;
    if (by.type === 'UnaryOperation')
        return [replace(by, [node, ` = ${name} ${by.operator.charAt(0)} 1`])];
    const operator = by.operator.slice(0, -1);
    const needsParentheses = piecesOf(operand(by.right, operator, 'right')).length > 1;
    const gap = { file, start: by.left.end, end: by.right.start };
    return needsParentheses
        ? [replace(gap, ` = ${name} ${operator} (`), insert(file, by.right.end, ')')]
        : [replace(gap, ` = ${name} ${operator} `)];
}
