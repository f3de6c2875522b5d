import { appendToBody, boundsUnder, canComplete, canUpdateAtEnd, closest, code } from 'solfix/toolkit';
import { commonType, continuesOf, defineTransform, findAll, fix, isAtLeast, isLocal } from 'solfix/toolkit';
import { lackOfGain, mayAssign, ofType, quote, rangeOfType, remove, skip, stepOf, typeKey } from 'solfix/toolkit';
import { fillsWord, mayShowUnusedBits, referencesTo, typeOf, unwrap, variableOf, versionsOf } from 'solfix/toolkit';
export default defineTransform({
    id: 'first-unchecked-loop-counter',
    effect: 'none',
    summary: 'Step a loop counter in `unchecked` where the condition proves that it cannot wrap.',
    description: `
    From 0.8.0 each step of a counter pays for an overflow check. Where the loop's condition already keeps the counter
    away from the end of its range, the step moves to the end of the body, inside \`unchecked\`. Count-downs and steps
    above one are covered.

    It leaves a loop with a \`continue\`, a counter that is narrower than its bound or that the body assigns or hides,
    and a condition that does not bound the counter. From 0.8.22 the compiler drops the check from \`i < n; ++i\` by
    itself, so only other shapes pay there.`,
    *run(file, program) {
        if (!versionsOf(program, file).anyFrom('0.8.0'))
            return;
        for (const loop of file.find('ForStatement', ['for'])) {
            const step = loop.step && !closest(loop, 'UncheckedStatement') ? stepOf(program, loop.step) : undefined;
            if (!loop.step || !step)
                continue;
            const obstacle = obstacleTo(program, loop, step);
            if (obstacle) {
                yield skip(loop.step, obstacle);
                continue;
            }
            const isUnit = loop.step.type === 'UnaryOperation';
            const statement = isUnit ? code `${step.amount > 0n ? '++' : '--'}${step.target}` : loop.step;
            const header = { file, start: file.tokenBefore(loop.step.start)?.end ?? loop.step.start, end: loop.step.end };
            const edits = [remove(header), ...appendToBody(loop.body, code `unchecked {\n\t${statement};\n}`)];
            const noGain = lackOfGainIn(program, loop, loop.step, step);
            yield fix(loop.step, `step ${quote(step.target)} without an overflow check`, edits, { noGain });
        }
    },
});
function counterOf(program, step) {
    const variable = variableOf(program, unwrap(step.target));
    return variable && isLocal(variable) ? variable : undefined;
}
function obstacleTo(program, loop, step) {
    const { file, condition, body } = loop;
    const counter = counterOf(program, step);
    const type = typeOf(program, step.target);
    if (!versionsOf(program, file).allFrom('0.8.0'))
        return 'the pragma also allows compilers that have no `unchecked`';
    if (!counter || type?.kind !== 'integer')
        return `${quote(step.target)} is not a local integer`;
    const range = rangeOfType(type);
    const { min, max } = condition ? boundsUnder(program, condition, counter, range) : range;
    if (!condition || max + step.amount > range.max || min + step.amount < range.min) {
        return `the condition does not keep \`${counter.name}\` from wrapping`;
    }
    const write = mayAssign(program, [condition, body], counter);
    if (write)
        return `\`${counter.name}\` changes in the loop: ${write}`;
    if (!fillsWord(type) && mayStayUnclean(program, loop, counter))
        return `assembly may see the unused bits of \`${counter.name}\`, which a checked step cleans`;
    const [jump] = continuesOf(loop);
    if (jump)
        return `the \`continue\` at ${file.cite(jump)} would skip the step`;
    const hiding = hiddenName(loop);
    if (hiding)
        return `the body declares another \`${hiding}\``;
    if (!canComplete(program, body))
        return 'the body never reaches its end';
    return canUpdateAtEnd(program, body, counter) ? undefined : 'the stack may be too deep at the end of the body';
}
/** Whether a narrow counter may start with bits set beyond its type, as `uint8(word)` leaves them, where that can show. */
function mayStayUnclean(program, { init }, counter) {
    const isOwn = init?.type === 'VariableDeclarationStatement' && counter.parent === init;
    if (isOwn && (!init.initialValue || typeOf(program, init.initialValue)?.kind === 'numberLiteral'))
        return false;
    return referencesTo(program, counter).some((use) => use.type === 'AssemblyIdentifier' || mayShowUnusedBits(program, use));
}
/** A name in the step that would mean something else at the end of the body. */
function hiddenName({ step, body }) {
    const statements = ofType(body.type === 'Block' ? body.statements : [], 'VariableDeclarationStatement');
    const declared = statements.flatMap(({ variables }) => variables.map((variable) => variable?.name));
    return step ? findAll(step, 'Identifier').find(({ name }) => declared.includes(name))?.name : undefined;
}
function lackOfGainIn(program, loop, expression, step) {
    const isSimple = isSimpleCounterLoop(program, loop, expression, step);
    return lackOfGain(program, loop.file, ({ version }) => isSimple && isAtLeast(version, '0.8.22') ? { even: 'from 0.8.22 the compiler drops this check itself' } : 'saves');
}
/** The compiler's own test, which looks past neither parentheses nor `&&`. */
function isSimpleCounterLoop(program, { condition, body }, expression, step) {
    const counter = counterOf(program, step);
    if (!counter || expression.type !== 'UnaryOperation' || expression.operator !== '++')
        return false;
    if (condition?.type !== 'BinaryOperation' || condition.operator !== '<' || step.target.type !== 'Identifier')
        return false;
    const type = typeOf(program, step.target);
    const common = commonType(program, type, typeOf(program, condition.right)) ?? type;
    return (variableOf(program, condition.left) === counter &&
        typeKey(common) === typeKey(type) &&
        !mayAssign(program, [condition, body], counter));
}
