import { ancestors, callableOf, closest, code, comparedSubtractionsIn, defineTransform, findAll, } from 'solfix/toolkit';
import { fix, hasRoomFrom, inBraces, indented, indentUnit, inUnchecked, isValueType } from 'solfix/toolkit';
import { overflowChecksIn, proofOfAtLeast, quote, reindented, replace, skip } from 'solfix/toolkit';
import { locationOf, subtractionAt, typeOfVariable, versionsOf } from 'solfix/toolkit';
export default defineTransform({
    id: 'first-unchecked-arithmetic',
    effect: 'none',
    summary: 'Subtract in `unchecked` where a guard has already ruled out underflow.',
    description: `
    After \`require(a >= b)\`, an \`if\` that reverts or returns, or inside a branch or loop with such a condition, the
    compiler still checks \`a - b\`. The statement moves into \`unchecked\`. So does \`a - 1\` or \`--a\` where \`a\` is known
    not to be zero.

    It leaves a subtraction if either operand may have changed since the guard, whether in an earlier round of a loop,
    through an alias, in a callee or by re-entry. It also leaves signed numbers, and a statement with any other
    arithmetic that can overflow.`,
    *run(file, program) {
        if (!versionsOf(program, file).allFrom('0.8.0'))
            return;
        const ready = new Map();
        for (const subtraction of comparedSubtractionsIn(program, file)) {
            const { node, minuend, subtrahend } = subtraction;
            const statement = simpleStatementOf(node);
            const proof = statement && !ready.has(statement) && proofOfAtLeast(program, node, minuend, subtrahend);
            if (!statement || !proof)
                continue;
            const obstacle = proof.stale ?? obstacleTo(program, statement, subtraction);
            if (obstacle)
                yield skip(node, obstacle);
            else if (proof.stale === undefined)
                ready.set(statement, { at: node, guard: proof.guard });
        }
        for (const [statement, { at, guard }] of ready) {
            const run = runFrom(statement, ready);
            for (const next of run.slice(1))
                ready.delete(next);
            const message = `${quote(at)} needs no underflow check after ${quote(guard)}`;
            yield fix(at, message, editsFor(statement, run.at(-1) ?? statement), { claims: [callableOf(at) ?? at] });
        }
    },
});
/** The statement around an expression, unless that is the header of an `if`, a loop or a `try`. */
function simpleStatementOf(node) {
    const statement = ancestors(node).find(({ type }) => type.endsWith('Statement'));
    const kinds = ['ExpressionStatement', 'VariableDeclarationStatement', 'ReturnStatement', 'EmitStatement'];
    const isInit = statement?.parent?.type === 'ForStatement' && statement.parent.init === statement;
    return statement && kinds.includes(statement.type) && !isInit && !closest(node, 'UncheckedStatement')
        ? statement
        : undefined;
}
function obstacleTo(program, statement, proven) {
    const other = overflowChecksIn(program, statement).find((node) => {
        const subtraction = node === proven.node ? undefined : subtractionAt(program, node);
        const proof = subtraction && proofOfAtLeast(program, node, subtraction.minuend, subtraction.subtrahend);
        return node !== proven.node && (!proof || proof.stale !== undefined);
    });
    if (other)
        return `${quote(other)}, in the same statement, needs its overflow check`;
    if (statement.type !== 'VariableDeclarationStatement')
        return undefined;
    const [variable, ...more] = statement.variables;
    const type = variable && more.length === 0 ? typeOfVariable(program, variable) : undefined;
    // A struct or an array in memory would be allocated twice, and a pointer to a mapping must be given its value at once.
    const isPointer = locationOf(type) === 'storage' && type?.kind !== 'mapping';
    if (!variable || !(isValueType(type) || isPointer))
        return 'only one value or storage pointer can be declared ahead of an `unchecked` block';
    if (findAll(statement, 'Identifier').some(({ name }) => name === variable.name))
        return `the new \`${variable.name}\` would hide the one that its value uses`;
    return hasRoomFrom(program, statement) ? undefined : 'the stack may have no room to declare the local first';
}
/** A statement and those straight after it that can share its block. Only the first may be a declaration. */
function runFrom(statement, ready) {
    const siblings = statement.parent?.type === 'Block' ? statement.parent.statements : [];
    const next = siblings[siblings.indexOf(statement) + 1];
    const joins = next && ready.has(next) && next.type !== 'VariableDeclarationStatement';
    return [statement, ...(joins ? runFrom(next, ready) : [])];
}
function editsFor(first, last) {
    const { file, parent } = first;
    if (parent?.type === 'Block') {
        return [first.type === 'VariableDeclarationStatement' ? declaredFirst(first, last) : inUnchecked(first, last)];
    }
    const inner = file.indentAt((parent ?? first).start) + indentUnit(file).repeat(2);
    return inBraces(first, code `unchecked {\n\t${reindented(file, first, file.indentAt(first.start), inner)}\n}`);
}
/** A local that is declared inside `unchecked` would end with it. */
function declaredFirst(statement, last) {
    const { file, variables, initialValue } = statement;
    const [variable] = variables;
    if (!variable || !initialValue)
        return inUnchecked(statement, last);
    const block = inUnchecked(statement, last, { text: `${variable.name} = `, end: initialValue.start });
    return replace(block, [indented(file, file.indentAt(statement.start), code `${variable};\n`), block.code]);
}
