import { code, cost, defineTransform, edit, fix, flow, quote, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Edit, Node, Program, Refusal, Subtraction, VariableDeclarationStatement } from '../src/toolkit.js';
import { mayLeaveUnusedBits } from './unused-bits.js';

export default defineTransform({
  id: 'unchecked-arithmetic',
  effect: 'none',
  summary: 'Subtract in `unchecked` where a guard has already ruled out underflow.',
  description: `
    After \`require(a >= b)\`, an \`if\` that leaves, or inside a branch or loop with such a condition, the compiler
    still checks \`a - b\`. The statement moves into \`unchecked\`. So does \`a - 1\` or \`--a\` where \`a\` is known not to
    be zero. The guard may be in a modifier, be a clamp such as \`if (b > a) b = a\`, or take several comparisons.

    It leaves a subtraction if either operand may have changed since the guard, whether in an earlier iteration of a
    loop, through an alias, in a callee or by re-entry. It also leaves signed numbers, and a statement with any other
    arithmetic that can overflow.`,

  *run(file, program) {
    if (!semantics.versionsOf(program, file).allFrom('0.8.0')) return;
    const ready = new Map<Node, Subtraction>();
    for (const subtraction of flow.comparedSubtractionsIn(program, file)) {
      const { node, minuend, subtrahend } = subtraction;
      const statement = simpleStatementOf(node);
      if (!statement || ready.has(statement)) continue;
      const isSafe = cannotUnderflow(program, subtraction);
      const obstacle = isSafe
        ? obstacleTo(program, statement)
        : flow.guardOfSubtraction(program, node, minuend, subtrahend)?.stale;
      if (obstacle) yield skip(node, obstacle);
      else if (isSafe) ready.set(statement, subtraction);
    }

    for (const [statement, { node, minuend, subtrahend }] of ready) {
      const guard = flow.guardOfSubtraction(program, node, minuend, subtrahend);
      const where = guard && !guard.stale ? `after ${quote(guard.condition)}` : 'on any path that leads to it';
      // None of these fixes changes a value or adds a local, so all in one function fit together.
      const options = { claims: [tree.callableOf(node) ?? node], plan: 'unchecked-arithmetic' };
      yield fix(node, `${quote(node)} needs no underflow check ${where}`, editsFor(statement), options);
    }
  },
});

function cannotUnderflow(program: Program, { node, minuend, subtrahend }: Subtraction): boolean {
  const bounds = flow.boundsAt(program, node, minuend, subtrahend);
  return bounds !== undefined && bounds.min >= (subtrahend ? 0n : 1n);
}

/** The statement around an expression, unless that is the header of an `if`, a loop or a `try`. */
function simpleStatementOf(node: Node): Node | undefined {
  const statement = tree.ancestors(node).find(({ type }) => type.endsWith('Statement'));
  const kinds = ['ExpressionStatement', 'VariableDeclarationStatement', 'ReturnStatement', 'EmitStatement'];
  const isInit = statement?.parent?.type === 'ForStatement' && statement.parent.init === statement;
  return statement && kinds.includes(statement.type) && !isInit && !tree.closest(node, 'UncheckedStatement')
    ? statement
    : undefined;
}

function obstacleTo(program: Program, statement: Node): Refusal | undefined {
  for (const node of flow.overflowChecksIn(program, statement)) {
    const subtraction = flow.subtractionAt(program, node);
    if (!subtraction || !cannotUnderflow(program, subtraction))
      return refusal('overflow', `${quote(node)}, in the same statement, needs its overflow check`, node);
    const unclean = mayLeaveUnusedBits(program, node);
    if (unclean) return unclean;
  }
  if (statement.type !== 'VariableDeclarationStatement') return undefined;

  const [variable, ...more] = statement.variables;
  const type = variable && more.length === 0 ? semantics.typeOfVariable(program, variable) : undefined;
  // A struct or an array in memory would be allocated twice, and a pointer to a mapping must be given its value at once.
  const isPointer = semantics.locationOf(type) === 'storage' && type?.kind !== 'mapping';
  if (!variable || !(semantics.isValueType(type) || isPointer))
    return refusal('unsupported', 'only one value or storage pointer can be declared ahead of an `unchecked` block');
  if (tree.findAll(statement, 'Identifier').some(({ name }) => name === variable.name))
    return refusal('name', `the new \`${variable.name}\` would hide the one that its value uses`);
  return cost.hasRoomFrom(program, statement)
    ? undefined
    : refusal('stack', 'the stack may have no room to declare the local first');
}

/** A comment that turns solfix off for one statement must neither miss it nor reach its neighbours. */
function hasDirective({ file, start, end }: Node): boolean {
  const around = { start: file.tokenBefore(start)?.end ?? start, end: file.tokenAfter(end)?.start ?? end };
  return file.commentsIn(around).some(({ text }) => text.includes('solfix'));
}

function editsFor(statement: Node): Edit[] {
  const { file, parent } = statement;
  if (parent?.type === 'Block') {
    const previous = parent.statements.findLast(({ end }) => end <= statement.start);
    const own =
      statement.type === 'VariableDeclarationStatement' ? declaredFirst(statement) : joining(previous, statement);
    return [{ ...own, isContinuable: !hasDirective(statement) }];
  }
  const inner = file.indentAt((parent ?? statement).start) + edit.indentUnit(file).repeat(2);
  return edit.inBraces(
    statement,
    code`unchecked {\n\t${edit.reindented(file, statement, file.indentAt(statement.start), inner)}\n}`,
  );
}

/** Gives a statement a block of its own, or a place in that of `previous` if that gets one in the same pass. */
function joining(previous: Node | undefined, statement: Node): Edit {
  const { file } = statement;
  const block = edit.inUnchecked(statement, statement);
  if (!previous || hasDirective(statement)) return block;
  const [start, outer] = [edit.endWithComments(file, previous), file.indentAt(statement.start)];
  const lines = edit.reindented(file, { start, end: block.end }, outer, outer + edit.indentUnit(file));
  return { ...block, continuation: { start, code: [lines, `\n${outer}}`] } };
}

/** A local that is declared inside `unchecked` would end with it. */
function declaredFirst(statement: VariableDeclarationStatement): Edit {
  const { file, variables, initialValue } = statement;
  const [variable] = variables;
  if (!variable || !initialValue) return edit.inUnchecked(statement, statement);
  const block = edit.inUnchecked(statement, statement, { text: `${variable.name} = `, end: initialValue.start });
  return edit.replace(block, [edit.indented(file, file.indentAt(statement.start), code`${variable};\n`), block.code]);
}
