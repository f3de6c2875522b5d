import { code, defineTransform, edit, effects, fix, quote, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Code, Edit, Expression, FunctionCall, Node, Program, Refusal, Wrapper } from '../src/toolkit.js';

interface Operation extends Wrapper {
  readonly call: FunctionCall;
  readonly left: Expression;
  readonly right: Expression;
  /** Whether its operands are evaluated in the order of the operator's. */
  readonly keepsOrder: boolean;
}

export default defineTransform({
  id: 'remove-safemath',
  effect: 'none',
  summary: 'Write the operator for a SafeMath call that only applies it.',
  description: `
    From 0.8.0 the operators check for overflow themselves, so \`a.add(b)\` is \`a + b\` and a jump. The wrapper's body
    decides, whichever library it is from: it must apply the operator and have no check that can fail before the
    compiler's does. The \`using\` directive and the import [go with the last call](../command-line.md#what-a-fix-leaves-unused).

    It leaves a wrapper that reverts with its own message, a call inside \`unchecked\`, and a call whose operands could
    tell in which order they are evaluated. Operands that are narrower than the wrapper's type get a conversion.`,

  *run(file, program) {
    const hints = effects.wrappersVisibleIn(program, file).map(({ name }) => `${name} (`);
    if (hints.length === 0 || !semantics.versionsOf(program, file).allFrom('0.8.0')) return;
    const done = new Set<Node>();
    // Of two calls that start together, the outer one comes first.
    for (const call of file.find('FunctionCall', hints).sort((a, b) => a.start - b.start || b.end - a.end)) {
      const operation = done.has(call) ? undefined : operationOf(program, call);
      if (!operation) continue;
      const obstacle = obstacleTo(program, operation);
      if (obstacle) yield skip(call, obstacle);
      else yield fix(call, `write ${quote(call)} with operators`, editFor(program, operation, done));
    }
  },
});

function operationOf(program: Program, call: Expression): Operation | undefined {
  if (call.type !== 'FunctionCall') return undefined;
  const callee = semantics.calleeOf(program, call);
  const [only, ...more] = callee.kind === 'internal' ? callee.functions : [];
  const wrapper = only && more.length === 0 && effects.wrapperOf(program, only.declaration);
  if (!wrapper) return undefined;
  const [left, right] = semantics.argumentsFor(call, only.declaration.parameters, only.access);
  // Each code generator evaluates `a.add(b)` in the order of `a + b`, which is not the order of `add(a, b)`, nor that
  // of a call to a linked library.
  const keepsOrder = only.access === 'attached' && !['public', 'external'].includes(only.declaration.visibility);
  return left && right && { ...wrapper, call, left: tree.unwrap(left), right: tree.unwrap(right), keepsOrder };
}

function obstacleTo(program: Program, operation: Operation): Refusal | undefined {
  const { call, left, right, operator, hasOwnCheck, keepsOrder } = operation;
  if (hasOwnCheck) return refusal('observed', 'the wrapper has a check of its own, whose revert data would change');
  if (!semantics.isChecked(program, call))
    return refusal('overflow', 'inside `unchecked` the operator would not check for overflow');
  if (call.parent?.type === 'TryStatement') return refusal('compile', '`try` needs a call');
  if (tree.isValueUnused(call)) return refusal('unsupported', 'it is called only for its check');
  if ('/%'.includes(operator) && semantics.integerValue(program, right) === 0n)
    return refusal('compile', 'a division by zero does not compile');
  if (makesConstantDivision(program, operation))
    return refusal(
      'compile',
      'the compiler would work out the constants in a division, and refuses an overflow or a zero there',
    );
  const isInOrder = keepsOrder && effects.changesNothing(program, left) && effects.changesNothing(program, right);
  return isInOrder || effects.canSwap(program, left, right)
    ? undefined
    : refusal('order', 'the order of its operands may matter');
}

/** Whether an expression is made of constants alone, once its wrappers are operators. */
function isConstant(program: Program, expression: Expression): boolean {
  const node = tree.unwrap(expression);
  if (semantics.definitionOfConstant(program, node) || semantics.integerValue(program, node) !== undefined) return true;
  if (node.type === 'UnaryOperation') return isConstant(program, node.subExpression);
  const operation = node.type === 'BinaryOperation' ? node : operationOf(program, node);
  return operation !== undefined && isConstant(program, operation.left) && isConstant(program, operation.right);
}

function isDivision(program: Program, node: Node): boolean {
  if (semantics.divisionAt(program, node).length > 0) return true;
  return node.type === 'FunctionCall' && ['/', '%'].includes(operationOf(program, node)?.operator ?? '');
}

/** The compiler does so even in a branch that never runs. */
function makesConstantDivision(program: Program, { call }: Operation): boolean {
  if (isConstant(program, call) && tree.ancestors(call).some((node) => isDivision(program, node))) return true;
  const parts = isDivision(program, call) ? tree.findAll(call, 'BinaryOperation', 'UnaryOperation', 'Identifier') : [];
  return parts.some(
    (part) =>
      semantics.typeOf(program, part)?.kind === 'integer' &&
      isConstant(program, part) &&
      semantics.integerValue(program, part) === undefined,
  );
}

function editFor(program: Program, operation: Operation, done: Set<Node>): Edit {
  const { call, left, right, operator, type } = operation;
  const { parent } = call;
  const isUpdate =
    parent?.type === 'Assignment' &&
    parent.operator === '=' &&
    effects.isSameExpression(program, parent.left, left) &&
    semantics.typeKey(semantics.typeOf(program, left)) === semantics.typeKey(type) &&
    [left, right].every((part) => effects.changesNothing(program, part)) &&
    effects.canSwap(program, left, right);
  if (!isUpdate) return edit.replace(call, edit.inPlaceOf(call, operator, written(program, operation, done)));
  const inner = removable(program, right);
  return edit.replace(parent, code`${parent.left} ${operator}= ${inner ? written(program, inner, done) : right}`);
}

function removable(program: Program, expression: Expression): Operation | undefined {
  const operation = operationOf(program, expression);
  return operation && !obstacleTo(program, operation) ? operation : undefined;
}

/** The operation with its operator, and so the wrappers that are its operands, which are added to `done`. */
function written(program: Program, { call, left, right, operator, type }: Operation, done: Set<Node>): Code {
  done.add(call);
  const side = (node: Expression, which: 'left' | 'right', isBare = false): Code => {
    const inner = removable(program, node);
    if (!inner) return isBare ? node : edit.operand(node, operator, which);
    const isTight = edit.precedenceOf(inner.operator) >= edit.precedenceOf(operator) + (which === 'right' ? 1 : 0);
    return isTight || isBare ? written(program, inner, done) : code`(${written(program, inner, done)})`;
  };
  const isWide = [left, right].some(
    (node) => semantics.typeKey(semantics.typeOf(program, node)) === semantics.typeKey(type),
  );
  const first = isWide ? side(left, 'left') : code`${semantics.typeKey(type)}(${side(left, 'left', true)})`;
  return code`${first} ${operator} ${side(right, 'right')}`;
}
