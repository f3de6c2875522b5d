// Where `++x` costs more than `x++` or `x += 1`. Each case has a sample in bench/gas.
import { semantics, tree } from '../../src/toolkit.js';
import type { Assignment, Compiler, Expression, Program, UnaryOperation, Verdict } from '../../src/toolkit.js';
import { isSimpleCounterLoop } from '../counter-loops.js';

type Place = 'local' | 'state variable' | 'storage field' | 'storage element' | 'memory';

export function gainOf(
  program: Program,
  step: Assignment | UnaryOperation,
  target: Expression,
): (compiler: Compiler) => Verdict {
  const type = semantics.typeOf(program, target);
  const isNarrow = !semantics.fillsWord(type);
  const isSigned = type?.kind === 'integer' && type.isSigned;
  const place = placeOf(program, tree.unwrap(target));
  const isUnchecked = tree.closest(step, 'UncheckedStatement') !== undefined;
  const { parent, operator } = step;
  const isLoopStep = operator === '+=' && parent?.type === 'ForStatement' && parent.step === step;
  const isSimpleCounter = isLoopStep && isSimpleCounterLoop(program, parent, target);

  return ({ version, optimizer, viaIR }) => {
    const isChecked = !isUnchecked && semantics.isAtLeast(version, '0.8.0');
    const unless = (isDearer: boolean, costs: string): Verdict => (isDearer ? { costs } : 'saves');
    if (step.type === 'UnaryOperation') {
      return unless(
        isNarrow && place === 'state variable' && optimizer && !viaIR,
        'on a narrow state variable the optimizer saves 2 gas with the prefix form, or loses 50',
      );
    }
    if (isChecked && isSimpleCounter && semantics.isAtLeast(version, '0.8.22')) return 'saves';
    if (viaIR) {
      return unless(
        isChecked && optimizer && !isSigned,
        `via IR the optimizer makes a cheaper check for \`${operator} 1\` than for an increment or a decrement`,
      );
    }
    if (isChecked) {
      const isPlainSum = operator === '+=' && place === 'local' && !isNarrow && !isSigned;
      return isPlainSum && optimizer && !semantics.isAtLeast(version, '0.8.15')
        ? { even: 'the optimizer of early 0.8 releases does as well with `+= 1` on a local' }
        : 'saves';
    }
    if (!optimizer)
      return unless(operator === '-=' && place !== 'memory', 'with no check and no optimizer, `-= 1` is cheaper');
    return unless(
      isNarrow && place !== 'local' && place !== 'storage element',
      `with no check, the optimizer may do better with \`${operator} 1\` on a narrow value that is not a local`,
    );
  };
}

function placeOf(program: Program, target: Expression): Place {
  if (target.type !== 'MemberAccess' && target.type !== 'IndexAccess') {
    const variable = semantics.variableOf(program, target);
    return variable && tree.isLocal(variable) ? 'local' : 'state variable';
  }
  const owner = target.type === 'MemberAccess' ? target.expression : target.base;
  if (semantics.locationOf(semantics.typeOf(program, owner)) === 'memory') return 'memory';
  return target.type === 'MemberAccess' ? 'storage field' : 'storage element';
}
