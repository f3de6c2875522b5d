// `if (n > 0) { … }` around a loop, so that what is hoisted out of it happens only if it has an iteration.
import { code, cost, edit, effects, flow, semantics, tree } from '../../src/toolkit.js';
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
    (semantics.boundsOf(program, side)?.min ?? -1n) >= 0n &&
    effects.isHarmless(program, side) &&
    effects.isInScopeAt(program, side, loop);
  const isConstant = (side: Expression | undefined): boolean =>
    !side || semantics.integerValue(program, side) !== undefined;
  if (!test || !sides.every(isRepeatable) || sides.every(isConstant)) return undefined;
  if (!canSkipInit(program, loop)) return undefined;

  const [left, operator, right] = isConstant(test.left)
    ? [test.right, MIRRORED[test.operator] ?? '', test.left]
    : [test.left, test.operator, test.right];
  const condition = code`${left ? edit.operand(left, operator, 'left') : '0'} ${operator} ${right ? edit.operand(right, operator, 'right') : '0'}`;
  const reads = sides
    .flatMap((side) => effects.valuesIn(program, side).flat())
    .filter(({ node }) => !uses.includes(node));
  const needsValue = uses.some((use) => sides.some((side) => tree.contains(side, use)));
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
  const references = init.variables.flatMap((variable) => (variable ? semantics.referencesTo(program, variable) : []));
  return (
    (!init.initialValue || effects.isHarmless(program, init.initialValue)) &&
    references.every((reference) => tree.contains(loop, reference))
  );
}

/** Code with `name` in the place of each use that it copies. */
function substituted(original: Code, uses: readonly Range[], name: string): Code {
  return edit.piecesOf(original).map((piece) => {
    if (typeof piece === 'string') return piece;
    const inside = uses.filter((use) => tree.contains(piece, use));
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
  const whole = { start: edit.startWithComments(loop), end: edit.endWithComments(file, loop) };
  const lineStarts = [...file.tokensIn(whole), ...file.commentsIn(whole)]
    .filter(({ start }) => start > whole.start && file.startsLine(start))
    .map(({ start }) => ({ start, end: start }))
    .sort((a, b) => a.start - b.start);
  const gaps = gapsIn(whole, uses);
  const outer = (text: Code): Code => edit.indented(file, file.indentAt(whole.start), text);
  return [
    ...gaps.map((gap, index) =>
      edit.replace({ file, ...gap }, [
        index === 0 ? outer(head) : '',
        substituted(gap, lineStarts, edit.indentUnit(file)),
        index === gaps.length - 1 ? outer(tail) : '',
      ]),
    ),
    ...uses.map((use) => edit.replace(use, name)),
  ];
}
