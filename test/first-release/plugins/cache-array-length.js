import { callableOf, code, defineTransform, findAll, fix, hasRoomFrom, insertBefore, isInReach, } from 'solfix/toolkit';
import { isDynamicArray, isFreeForLocal, isHarmless, isSameExpression, lackOfGain } from 'solfix/toolkit';
import { locationOf, mayAssign, mayChange, ofType, quote, replace, skip } from 'solfix/toolkit';
import { typeKey, typeOf, typeOfVariable, uintNameIn, unwrap, variableOf } from 'solfix/toolkit';
import { docCommentOverLocal } from './comments/natspec.js';
export default defineTransform({
    id: 'first-cache-array-length',
    effect: 'none',
    summary: 'Read an array’s length once, before the loop.',
    description: `
    A loop's condition reads \`array.length\` in every round, which for a storage array is an \`SLOAD\` each time. The
    length moves into a local, or comes from one that already holds it.

    It leaves a loop that may resize the array or point its name elsewhere, whether directly, through a storage
    pointer, a callee, an override, assembly, or re-entry from an external call. It also leaves a read that the
    condition guards, and a function whose stack may not have room for one more local.`,
    lintRules: ['gas-length-in-loops'],
    *run(file, program) {
        if (!file.mentions('length'))
            return;
        for (const loop of file.find(['ForStatement', 'WhileStatement'], ['for', 'while'])) {
            const reads = loop.condition ? lengthsIn(program, loop.condition) : [];
            for (const length of reads.filter((read) => reads.find((other) => isSameExpression(program, read, other)) === read)) {
                const location = locationOf(typeOf(program, length.expression));
                const noGain = lackOfGain(program, file, (compiler) => gainOf(location, compiler));
                const cached = cachedBefore(program, loop, length);
                const name = cached?.name ?? namesFor(program, length.expression).find((choice) => isFreeForLocal(program, choice, loop));
                const obstacle = obstacleTo(program, loop, length) ?? (cached ? undefined : obstacleToLocal(program, loop, length));
                if (obstacle || !name) {
                    yield skip(length, obstacle ?? 'no good name is free for the local');
                    continue;
                }
                const same = lengthsIn(program, loop).filter((read) => isSameExpression(program, read, length) && isInReach(program, cached ?? loop, read));
                const edits = same.map((read) => replace(read, name));
                if (!cached)
                    edits.unshift(insertBefore(loop, code `${uintNameIn(file)} ${name} = ${length};`));
                yield fix(length, `read ${quote(length)} once, as \`${name}\``, edits, {
                    noGain,
                    claims: [callableOf(loop) ?? loop],
                });
            }
        }
    },
});
function lengthsIn(program, node) {
    return findAll(node, 'MemberAccess').filter(({ memberName, expression }) => memberName === 'length' && isDynamicArray(typeOf(program, expression)));
}
function gainOf(location, { viaIR, optimizer }) {
    if (viaIR && optimizer)
        return { even: 'the via-IR optimizer keeps the length by itself' };
    return location === 'calldata' && optimizer ? { costs: 'a calldata length is already on the stack' } : 'saves';
}
function obstacleTo(program, loop, length) {
    const init = loop.type === 'ForStatement' ? loop.init : null;
    const own = findAll(length, 'Identifier').find((name) => (variableOf(program, name)?.start ?? 0) > loop.start && variableOf(program, name)?.parent === init);
    if (own)
        return `it depends on \`${own.name}\`, which the loop declares`;
    const change = mayChange(program, [loop], length);
    return change && `${quote(length)} may change in the loop: ${change}`;
}
function obstacleToLocal(program, loop, length) {
    if (loop.parent?.type !== 'Block')
        return 'the loop is the body of another statement and has no block to declare in';
    if (isGuarded(length, loop))
        return 'the condition does not always read it';
    if (!isHarmless(program, length) && !isReadFirst(program, loop, length)) {
        return `${quote(length)} can revert, and would do so before code that now runs first`;
    }
    const hasRoom = hasRoomFrom(program, loop) && isInReach(program, loop, length);
    return hasRoom ? docCommentOverLocal(program, loop) : 'the stack may have no room for another local';
}
function isGuarded(node, loop) {
    const { parent } = node;
    if (!parent || parent === loop)
        return false;
    if (parent.type === 'Conditional' && parent.condition !== node)
        return true;
    const isShortCircuit = parent.type === 'BinaryOperation' && ['&&', '||'].includes(parent.operator);
    return (isShortCircuit && parent.right === node) || isGuarded(parent, loop);
}
/** Whether nothing that could revert or have an effect runs between the start of the loop and the read. */
function isReadFirst(program, loop, length) {
    const init = loop.type === 'ForStatement' ? loop.init : null;
    const others = [];
    if (init?.type === 'VariableDeclarationStatement')
        others.push(init.initialValue);
    else if (init)
        return false;
    for (let node = length; node.parent && node.parent !== loop; node = node.parent) {
        const { parent } = node;
        if (parent.type === 'BinaryOperation' && !['&&', '||'].includes(parent.operator)) {
            others.push(parent.left === node ? parent.right : parent.left);
        }
        else if (!['BinaryOperation', 'TupleExpression'].includes(parent.type))
            return false;
    }
    return others.every((other) => !other || isHarmless(program, other));
}
/** A local in the loop's block that was set to this length and still holds it. */
function cachedBefore(program, loop, length) {
    const statements = loop.parent?.type === 'Block' ? loop.parent.statements : [];
    const declared = findAll(loop, 'VariableDeclaration').map(({ name }) => name);
    for (const earlier of ofType(statements.slice(0, statements.indexOf(loop)), 'VariableDeclarationStatement')) {
        const [variable, ...more] = earlier.variables;
        if (!variable || more.length > 0 || !earlier.initialValue || declared.includes(variable.name))
            continue;
        if (!isSameExpression(program, earlier.initialValue, length))
            continue;
        const since = statements.slice(statements.indexOf(earlier) + 1, statements.indexOf(loop) + 1);
        const isCurrent = !mayAssign(program, since, variable) && !mayChange(program, since, length);
        if (isCurrent && typeKey(typeOfVariable(program, variable)) === 'uint256' && isInReach(program, variable, length))
            return variable;
    }
    return undefined;
}
/** `holders` gives `holdersLength`; `pool.tokens` gives `tokensLength`, then `poolTokensLength`. */
function namesFor(program, array) {
    const words = wordsOf(program, array)
        // A name cannot start with a digit, so `_721Ids` keeps its prefix.
        .map((word) => word.replace(/^(?:[si]_|[_$]+)(?!\d)|_+$/g, ''))
        .filter(Boolean);
    const camel = (parts) => parts.map((part, index) => (index > 0 ? part.charAt(0).toUpperCase() + part.slice(1) : lowered(part))).join('');
    const last = words.slice(-1);
    const stems = [
        [...last, 'length'],
        [...words, 'length'],
        [...last, 'count'],
        ['cached', ...last, 'length'],
    ].map(camel);
    return [...stems, ...[2, 3, 4, 5, 6, 7, 8, 9].map((number) => `${stems[0] ?? ''}${number}`)];
}
/** `Tokens` gives `tokens` and `NFTIds` `nftIds`. A name with a capital may go to a new error in the same pass. */
function lowered(word) {
    return word.replace(/^[^a-z]+$|^[A-Z]+?(?=[A-Z][a-z]{2})|^[A-Z]+/, (capitals) => capitals.toLowerCase());
}
function wordsOf(program, expression) {
    const node = unwrap(expression);
    if (node.type === 'Identifier')
        return [node.name];
    if (node.type === 'MemberAccess')
        return [...wordsOf(program, node.expression), node.memberName];
    if (node.type === 'IndexAccess') {
        // An element of `rows` is a row.
        const isElement = typeOf(program, node.base)?.kind === 'array';
        return wordsOf(program, node.base).map((word) => (isElement ? word.replace(/(?<=[a-rtv-z]{2})s$/, '') : word));
    }
    return node.type === 'FunctionCall' && node.arguments[0] ? wordsOf(program, node.arguments[0]) : [];
}
