// `if (n > 0) { … }` around a loop, so that what is hoisted out of it happens only if it has an iteration.
import { boundsOf, code, contains, cost, effects, endWithComments, flow, indented } from '../../src/toolkit.js';
import {
  indentUnit,
  integerValue,
  isHarmless,
  operand,
  piecesOf,
  referencesTo,
  replace,
  startWithComments,
} from '../../src/toolkit.js';
import type { Code, Compiler, Edit, Expression, Loop, Node, Program, Range } from '../../src/toolkit.js';

export interface Guard {
  /** Whether its condition reads the value, whose local must then be declared ahead of it. */
  readonly needsValue: boolean;
  price(compiler: Compiler): number;
  /** Wraps the loop with the statements that go before and after it, and puts `name` in the place of the uses. */
  edits(name: string, before: Code | undefined, after?: Code): Edit[];
}

const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=', '!=': '!=' };

/** Undefined if the loop's first test cannot be made twice. `uses` are the accesses to the value in the loop. */
export function guardFor(program: Program, loop: Loop, uses: readonly Node[]): Guard | undefined {
  const test = flow.firstTestOf(program, loop);
  const sides = [test?.left, test?.right].flatMap((side) => side ?? []);
  const isRepeatable = (side: Expression): boolean =>
    (boundsOf(program, side)?.min ?? -1n) >= 0n &&
    isHarmless(program, side) &&
    effects.isInScopeAt(program, side, loop);
  const isConstant = (side: Expression | undefined): boolean => !side || integerValue(program, side) !== undefined;
  if (!test || !sides.every(isRepeatable) || sides.every(isConstant)) return undefined;
  if (!canSkipInit(program, loop)) return undefined;

  const [left, operator, right] = isConstant(test.left)
    ? [test.right, MIRRORED[test.operator] ?? '', test.left]
    : [test.left, test.operator, test.right];
  const condition = code`${left ? operand(left, operator, 'left') : '0'} ${operator} ${right ? operand(right, operator, 'right') : '0'}`;
  const reads = sides
    .flatMap((side) => effects.valuesIn(program, side).flat())
    .filter(({ node }) => !uses.includes(node));
  const needsValue = uses.some((use) => sides.some((side) => contains(side, use)));
  return {
    needsValue,
    price: (compiler) =>
      reads.reduce(
        (sum, { node }) => sum + cost.priceOfRead(program, node),
        cost.priceOfGuard(program, loop, compiler),
      ),
    edits(name, before, after) {
      const opening = code`if (${substituted(condition, uses, name)}) {\n\t`;
      const head = !before ? opening : needsValue ? [before, '\n', opening] : [opening, before, '\n\t'];
      return wrapped(loop, head, [after ? ['\n\t', after] : '', '\n}'], uses, name);
    },
  };
}

/** The guard goes ahead of the first part of a `for`, and skips that along with the loop. */
function canSkipInit(program: Program, loop: Loop): boolean {
  const init = loop.type === 'ForStatement' ? loop.init : null;
  if (init?.type !== 'VariableDeclarationStatement') return !init;
  // Before 0.5.0 the counter is in scope outside the loop.
  const references = init.variables.flatMap((variable) => (variable ? referencesTo(program, variable) : []));
  return (
    (!init.initialValue || isHarmless(program, init.initialValue)) &&
    references.every((reference) => contains(loop, reference))
  );
}

/** Code with `name` in the place of each use that it copies. */
function substituted(original: Code, uses: readonly Range[], name: string): Code {
  return piecesOf(original).map((piece) => {
    if (typeof piece === 'string') return piece;
    const inside = uses.filter((use) => contains(piece, use));
    return gapsIn(piece, inside).map((gap, index) => (index === 0 ? gap : [name, gap]));
  });
}

function gapsIn({ start, end }: Range, holes: readonly Range[]): Range[] {
  return [start, ...holes.map((hole) => hole.end)].map((from, index) => ({
    start: from,
    end: holes[index]?.start ?? end,
  }));
}

/** The edits cover the whole loop, so that other fixes in it wait until it has its new indentation. */
function wrapped(loop: Loop, head: Code, tail: Code, uses: readonly Node[], name: string): Edit[] {
  const { file } = loop;
  const whole = { start: startWithComments(loop), end: endWithComments(file, loop) };
  const lineStarts = [...file.tokensIn(whole), ...file.commentsIn(whole)]
    .filter(({ start }) => start > whole.start && file.startsLine(start))
    .map(({ start }) => ({ start, end: start }))
    .sort((a, b) => a.start - b.start);
  const gaps = gapsIn(whole, uses);
  const outer = (text: Code): Code => indented(file, file.indentAt(whole.start), text);
  return [
    ...gaps.map((gap, index) =>
      replace({ file, ...gap }, [
        index === 0 ? outer(head) : '',
        substituted(gap, lineStarts, indentUnit(file)),
        index === gaps.length - 1 ? outer(tail) : '',
      ]),
    ),
    ...uses.map((use) => replace(use, name)),
  ];
}
