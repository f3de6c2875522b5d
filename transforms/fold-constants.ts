import { cost, defineTransform, edit, fix, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Edit, Expression, Program, Refusal, Type, VariableDeclaration } from '../src/toolkit.js';

export default defineTransform({
  id: 'fold-constants',
  effect: 'none',
  summary: 'Write the value of a constant that is calculated from other constants.',
  description: `
    Arithmetic on literals is done by the compiler, but arithmetic on typed constants runs, with its overflow checks,
    wherever the constant is used. Where \`constant-to-immutable\` cannot help (in a library, at file level, in pure
    functions), the value takes the place of the formula, which stays as a comment. The value is what the formula gives
    at run time, with each step rounded in its own type. It no longer follows the constants that it came from.

    It leaves a formula that overflows or whose value it cannot work out, and before 0.8.0 one with a division, a \`~\`
    or a shift that drops bits, which those compilers work out exactly when it gives the length of an array.`,
  isIndependent: true,

  *run(file, program) {
    if (!file.mentions('constant')) return;
    const members = [file.unit, ...file.contracts].flatMap((scope) => scope.members);
    for (const variable of tree.ofType(members, 'VariableDeclaration')) {
      const formula = variable.mutability === 'constant' ? variable.initialValue : null;
      const type = formula && calculates(program, formula) ? semantics.typeOfVariable(program, variable) : undefined;
      if (!formula || (type?.kind !== 'integer' && type?.kind !== 'fixedBytes')) continue;
      const value = semantics.integerValue(program, formula);
      const obstacle = obstacleTo(program, formula, type) ?? semantics.failingDivision(program, variable);
      if (obstacle || value === undefined) {
        yield skip(variable, obstacle ?? refusal('unsupported', 'its value is not known, or overflows its type'));
        continue;
      }
      const noGain = lackOfGainFor(program, variable);
      const literal = literalFor(program, value, type, formula);
      yield fix(variable, `write \`${variable.name}\` as ${literal}`, editsFor(variable, formula, literal), { noGain });
    }
  },
});

/** Whether an expression has arithmetic that is left to run time. */
function calculates(program: Program, formula: Expression): boolean {
  return tree
    .findAll(formula, 'BinaryOperation')
    .some(
      (node) =>
        ['+', '-', '*', '/', '%', '**'].includes(node.operator) && semantics.typeOf(program, node)?.kind === 'integer',
    );
}

function lackOfGainFor(program: Program, variable: VariableDeclaration): string | undefined {
  const uses = semantics.referencesTo(program, variable);
  const hasGetter = variable.visibility === 'public';
  if (uses.length === 0 && !hasGetter) return 'nothing reads it';
  // The formula is pasted in, so it is as unchecked as the code around it.
  const isEverChecked = hasGetter || uses.some((use) => !tree.closest(use, 'UncheckedStatement'));
  return cost.lackOfGain(program, variable.file, ({ version, optimizer, viaIR }) =>
    optimizer && (viaIR || !isEverChecked || !semantics.isAtLeast(version, '0.8.0'))
      ? { even: 'the optimizer folds this arithmetic' }
      : 'saves',
  );
}

function obstacleTo(program: Program, formula: Expression, type: Type): Refusal | undefined {
  if (!semantics.versionsOf(program, formula.file).allFrom('0.8.0') && mayLoseDigits(program, formula)) {
    return refusal(
      'compiler-version',
      'before 0.8.0 its steps are not rounded or cut to their types where it gives the length of an array',
    );
  }
  if (formula.file.textOf(formula).includes('*/')) return refusal('comment', 'its formula cannot stand in a comment');
  const isWidened =
    type.kind === 'fixedBytes' && semantics.typeKey(semantics.typeOf(program, formula)) !== semantics.typeKey(type);
  return isWidened ? refusal('unsupported', 'its formula has another type') : undefined;
}

/** Whether a step may have another value in its type than among fractions of any size. */
function mayLoseDigits(program: Program, formula: Expression, depth = 0): boolean {
  return tree.subtree(formula).some((node) => {
    const definition = semantics.definitionOfConstant(program, node);
    if (definition) return depth > 32 || mayLoseDigits(program, definition, depth + 1);
    if (node.type !== 'BinaryOperation' && node.type !== 'UnaryOperation') return false;
    if (semantics.typeOf(program, node)?.kind !== 'integer') return false;
    if (node.type === 'UnaryOperation' || node.operator !== '<<') return ['/', '~'].includes(node.operator);
    const [value, left, bits] = [node, node.left, node.right].map((part) => semantics.integerValue(program, part));
    return left === undefined || bits === undefined || bits > 256n || value !== left << bits;
  });
}

function literalFor(program: Program, value: bigint, type: Type, formula: Expression): string {
  const hex = value.toString(16);
  // Forty digits would be an address, which does not convert by itself.
  if (type.kind === 'fixedBytes')
    return type.size === 20 ? `hex"${hex.padStart(40, '0')}"` : `0x${hex.padStart(2 * type.size, '0')}`;
  const [, digits = '', zeros = ''] = /^(-?\d+?)(0*)$/.exec(String(value)) ?? [];
  if (zeros.length >= 6 && digits.length <= 9) return `${digits}e${zeros.length}`;
  const isBits = formula.file.tokensIn(formula).some(({ text }) => /^(0x|<<|>>|&|\||keccak256$)/.test(text));
  if (value > 255n && (isBits || /^([137]?f{4,}|[1248]0{4,})$/.test(hex))) {
    return `0x${hex.length >= 39 && hex.length <= 41 ? hex.padStart(42, '0') : hex}`;
  }
  const canGroup = String(value).length > 4 && semantics.versionsOf(program, formula.file).allFrom('0.5.0');
  return canGroup ? String(value).replace(/\B(?=(\d{3})+$)/g, '_') : String(value);
}

function editsFor(variable: VariableDeclaration, formula: Expression, literal: string): Edit[] {
  const { file } = variable;
  const comment = file.textOf(formula).replace(/\s*[\r\n]\s*/g, ' ');
  const end = file.tokenAfter(formula.end)?.end ?? variable.end;
  const endsLine = file.text.slice(end, file.lineEnd(end)).trim() === '';
  // The edit takes in the word `constant`, so that it gives way to a fix that makes the variable immutable.
  const head = { start: variable.start, end: formula.start };
  const change = edit.replace({ file, ...head, end: formula.end }, [
    head,
    endsLine ? literal : `${literal} /* ${comment} */`,
  ]);
  return endsLine ? [change, edit.insert(file, end, ` // ${comment}`)] : [change];
}
