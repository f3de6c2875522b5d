import {
  code,
  cost,
  defineTransform,
  edit,
  effects,
  fix,
  flow,
  quote,
  refusal,
  semantics,
  skip,
  tree,
  within,
} from '../src/toolkit.js';
import type { Expression, ForStatement, Program, Refusal, Step, VariableDeclaration } from '../src/toolkit.js';
import { needsNewerCompiler } from './compiler-version.js';
import { isSimpleCounterLoop } from './counter-loops.js';
import { mayLeaveUnusedBits } from './unused-bits.js';

const NO_UNCHECKED = needsNewerCompiler('the pragma also allows compilers that have no `unchecked`');

export default defineTransform({
  id: 'unchecked-loop-counter',
  effect: 'none',
  summary: 'Step a loop counter in `unchecked` where the condition proves that it cannot wrap.',
  description: `
    From 0.8.0 each step of a counter pays for an overflow check. Where the loop's condition already keeps the counter
    away from the end of its range, the step moves to the end of the body, inside \`unchecked\`. Count-downs and steps
    above one are covered.

    It leaves a loop with a \`continue\`, a counter that the body hides, and one that may be at the end of its range by
    the end of the body, as when it is narrower than its bound. From 0.8.22 the compiler drops the check from
    \`i < n; ++i\` by itself, so only other shapes pay there.`,

  *run(file, program) {
    if (!semantics.versionsOf(program, file).anyFrom('0.8.0')) return;
    for (const loop of file.find('ForStatement', ['for'])) {
      const step = loop.step && !tree.closest(loop, 'UncheckedStatement') ? flow.stepOf(program, loop.step) : undefined;
      if (!loop.step || !step) continue;
      const obstacle = semantics.versionsOf(program, file).allFrom('0.8.0')
        ? obstacleTo(program, loop, loop.step, step)
        : NO_UNCHECKED;
      if (obstacle) {
        yield skip(loop.step, obstacle);
        continue;
      }
      const header = { file, start: file.tokenBefore(loop.step.start)?.end ?? loop.step.start, end: loop.step.end };
      const edits = [edit.remove(header), ...edit.appendToBody(loop.body, code`unchecked {\n\t${loop.step};\n}`)];
      const noGain = lackOfGainIn(program, loop, loop.step, step);
      // The step lands on top of the body's locals, so no other fix may add one in the same pass.
      const options = { noGain, claims: [tree.callableOf(loop) ?? loop], plan: 'unchecked-loop-counter' };
      yield fix(loop.step, `step ${quote(step.target)} without an overflow check`, edits, options);
    }
  },
});

function counterOf(program: Program, step: Step): VariableDeclaration | undefined {
  const variable = semantics.variableOf(program, tree.unwrap(step.target));
  return variable && tree.isLocal(variable) ? variable : undefined;
}

function obstacleTo(program: Program, loop: ForStatement, expression: Expression, step: Step): Refusal | undefined {
  const { file, condition, body } = loop;
  const counter = counterOf(program, step);
  const type = semantics.typeOf(program, step.target);
  if (!counter || type?.kind !== 'integer')
    return refusal('unsupported', `${quote(step.target)} is not a local integer`);
  const [jump] = tree.continuesOf(loop);
  if (jump) return refusal('order', `the \`continue\` at ${file.cite(jump)} would skip the step`, jump);
  if (!flow.canComplete(program, body)) return refusal('unsupported', 'the body never reaches its end');

  const range = semantics.rangeOfType(type);
  const { min, max } = flow.boundsAt(program, expression, step.target) ?? range;
  const write = effects.mayAssign(program, condition ? [condition, body] : [body], counter);
  if (max + step.amount > range.max || min + step.amount < range.min) {
    const changed = within(`\`${counter.name}\` changes in the loop`, write);
    return changed ?? refusal('overflow', `the condition does not keep \`${counter.name}\` from wrapping`);
  }
  const unclean =
    !write && startsClean(program, loop, counter) ? undefined : mayLeaveUnusedBits(program, tree.unwrap(expression));
  if (unclean) return unclean;
  const hiding = hiddenName(loop);
  if (hiding) return refusal('name', `the body declares another \`${hiding}\``);
  return cost.canUpdateAtEnd(program, body, counter)
    ? undefined
    : refusal('stack', 'the stack may be too deep at the end of the body');
}

/** Whether the loop declares its counter with no bits set beyond its type. */
function startsClean(program: Program, { init }: ForStatement, counter: VariableDeclaration): boolean {
  const isOwn = init?.type === 'VariableDeclarationStatement' && counter.parent === init;
  return isOwn && (!init.initialValue || semantics.typeOf(program, init.initialValue)?.kind === 'numberLiteral');
}

/** A name in the step that would mean something else at the end of the body. */
function hiddenName({ step, body }: ForStatement): string | undefined {
  const statements = tree.ofType(body.type === 'Block' ? body.statements : [], 'VariableDeclarationStatement');
  const declared = statements.flatMap(({ variables }) => variables.map((variable) => variable?.name));
  return step ? tree.findAll(step, 'Identifier').find(({ name }) => declared.includes(name))?.name : undefined;
}

function lackOfGainIn(program: Program, loop: ForStatement, expression: Expression, step: Step): string | undefined {
  const isIncrement = expression.type === 'UnaryOperation' && expression.operator === '++';
  const isSimple = isIncrement && isSimpleCounterLoop(program, loop, step.target);
  return cost.lackOfGain(program, loop.file, ({ version }) =>
    isSimple && semantics.isAtLeast(version, '0.8.22')
      ? { even: 'from 0.8.22 the compiler drops this check itself' }
      : 'saves',
  );
}
