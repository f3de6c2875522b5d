import { boundsOf, cellsIn, code, defineTransform, findAll, fix, insertAfter, insertBefore } from 'solfix/toolkit';
import { integerValue, isChecked, isInReach, isInScopeAt, isSafeBefore, loopsAround } from 'solfix/toolkit';
import { mayChange, mayMove, mayObserve, mayRewriteIn, operand, quote, replace, roundsTo } from 'solfix/toolkit';
import { mayShowUnusedBits, skip, stepOf, unwrap, variableOf, versionsOf } from 'solfix/toolkit';
import { newLocal } from './storage/locals.js';
export default defineTransform({
    id: 'first-hoist-storage-writes',
    effect: 'none',
    summary: 'Update a local in the loop, and write it to storage once.',
    description: `
    A state variable, field or mapping entry that a loop updates costs a read and a write in every round. The loop
    works on a local instead, which is stored afterwards. The write is made only if the loop would have made one, so a
    loop that has no round pays for a read and nothing more.

    It leaves a loop in which anything else may read or write the place: an alias, a callee, an override, assembly, or
    any external call, since even a static one can call back and look. It also leaves a loop that may \`return\` or that
    watches \`gasleft()\`, an array element that may be out of bounds, and an update that some rounds skip.`,
    *run(file, program) {
        for (const callable of mayRewriteIn(program, file)) {
            const settled = new Set();
            for (const loop of findAll(callable, 'ForStatement', 'WhileStatement', 'DoWhileStatement')) {
                for (const accesses of cellsIn(program, loop)) {
                    // An update in an inner loop is that loop's to hoist.
                    const update = accesses.find(({ mode, node }) => mode !== 'read' && loopsAround(loop, node)[0] === loop);
                    if (!update || settled.has(update.node) || !isInScopeAt(program, update.node, loop))
                        continue;
                    const cell = update.node;
                    if (mayMove(program, [loop], cell) || !accesses.some(({ mode }) => mode !== 'write'))
                        continue;
                    const obstacle = obstacleTo(program, loop, cell, accesses);
                    const local = obstacle ?? newLocal(program, cell, 'new', loop);
                    if (typeof local === 'string') {
                        yield skip(cell, local);
                        continue;
                    }
                    const { name, type } = local;
                    const condition = whenWritten(program, loop, accesses, name);
                    if (!condition) {
                        yield skip(cell, 'the loop may end without writing it, and would then cost more', 'no-gain');
                        continue;
                    }
                    const store = code `${cell} = ${name};`;
                    const edits = [
                        insertBefore(loop, code `${type} ${name} = ${cell};`),
                        ...accesses.map(({ node }) => replace(node, name)),
                        insertAfter(loop, condition === 'always' ? store : code `if (${condition}) ${store}`),
                    ];
                    for (const { node } of accesses)
                        settled.add(node);
                    yield fix(cell, `update \`${name}\` in the loop, and write ${quote(cell)} once`, edits, {
                        claims: [callable],
                    });
                }
            }
        }
    },
});
function obstacleTo(program, loop, cell, accesses) {
    const nodes = accesses.map(({ node }) => node);
    if (cell.type === 'MemberAccess' && !variableOf(program, cell))
        return 'each write of it resizes the array';
    if (!isSafeBefore(program, cell, loop))
        return `${quote(cell)} can revert, and would do so even if the loop has no round`;
    const observer = mayObserve(program, loop, nodes) ?? nodes.map((node) => mayShowUnusedBits(program, node)).find(Boolean);
    if (observer)
        return `${quote(cell)} must be written in each round: ${observer}`;
    if (loop.parent?.type !== 'Block')
        return 'the loop is the body of another statement and has no block to declare in';
    return nodes.every((node) => isInReach(program, loop, node))
        ? undefined
        : 'a local may lie too deep in the stack here';
}
/** A condition that holds after the loop exactly if the loop wrote the cell. */
function whenWritten(program, loop, accesses, local) {
    const writes = accesses.flatMap(({ by }) => by ?? []);
    const rounds = writes.map((write) => roundsTo(loop, write));
    if (rounds.some((loops) => loops?.length === 0))
        return 'always';
    const entry = rounds.some((loops) => loops?.length === 1 && loops[0] === loop)
        ? whenEntered(program, loop)
        : undefined;
    if (entry)
        return entry;
    // A counter that only ever moves one way has been written if it has changed.
    const steps = writes.map((write) => (isChecked(program, write) ? (stepOf(program, write)?.amount ?? 0n) : 0n));
    const isOneWay = steps.every((amount) => amount > 0n) || steps.every((amount) => amount < 0n);
    const read = accesses.find(({ node }) => roundsTo(loop, node)?.length === 0);
    return isOneWay && read ? code `${local} != ${read.node}` : undefined;
}
const MIRRORED = { '<': '>', '>': '<', '<=': '>=', '>=': '<=', '!=': '!=' };
/** The first test of `for (uint i = start; i < bound; …)`, in terms that still have their values after the loop. */
function whenEntered(program, loop) {
    const init = loop.type === 'ForStatement' ? loop.init : null;
    const test = loop.condition && unwrap(loop.condition);
    if (init?.type !== 'VariableDeclarationStatement' || test?.type !== 'BinaryOperation')
        return undefined;
    const { operator, left, right: bound } = test;
    const [mirrored, start] = [MIRRORED[operator], init.initialValue];
    if (!mirrored || init.variables.length > 1 || variableOf(program, left) !== init.variables[0])
        return undefined;
    // Before 0.5.0 a declaration without a value leaves the counter as it was. That is no less than zero, if it
    // is unsigned, so a loop that it enters by `<` would have been entered from zero too.
    const isCountUp = operator.startsWith('<') && boundsOf(program, left)?.min === 0n;
    if (!start && !isCountUp && !versionsOf(program, loop.file).allFrom('0.5.0'))
        return undefined;
    const isSteady = (value) => (boundsOf(program, value)?.min ?? -1n) >= 0n &&
        isInScopeAt(program, value, loop) &&
        !mayChange(program, [loop], value);
    if (!isSteady(bound) || (start && !isSteady(start)))
        return undefined;
    const [first, last] = [start ? integerValue(program, start) : 0n, integerValue(program, bound)];
    if (first !== undefined && last !== undefined) {
        const holds = first < last ? ['<', '<=', '!='] : first > last ? ['>', '>=', '!='] : ['<=', '>='];
        return holds.includes(operator) ? 'always' : undefined;
    }
    if (start && first === undefined)
        return code `${operand(start, operator, 'left')} ${operator} ${bound}`;
    return code `${bound} ${mirrored} ${start ? operand(start, mirrored, 'right') : '0'}`;
}
