// Follows revert data through the expressions of Solidity. Whatever is not named here takes no tainted operand.
import type { BinaryOperation, Expression, FunctionCall, Node, UnaryOperation } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { callableOf, children, findAll, isLocal, unwrap } from '../../syntax/walk.js';
import { calledExpression, calleeOf, type Callee } from '../semantics/calls.js';
import { integerValue } from '../semantics/constants.js';
import { typeOfVariable, typesWithin } from '../semantics/declared-types.js';
import { COMPARISONS, typeOf } from '../semantics/expression-types.js';
import { actionsOf } from '../effects/actions.js';
import { contextsOf, dispatch } from '../effects/trace.js';
import { placesOf } from '../effects/places.js';
import type { Program } from '../program/program.js';
import { argumentsFor, variableOf } from '../semantics/references.js';
import { isText, locationOf, typeKey, type Type } from '../semantics/types.js';
import { Read, type Frame } from './frame.js';
import { isSharedWithin } from './modifiers.js';
import { isVisible } from './residue.js';
import { CLEAN, compared, constant, DERIVED, either, isClean, partOf, SIZE, tuple, valueOf, WHOLE } from './taint.js';
import { joined, type Taint } from './taint.js';

export function evaluate(frame: Frame, node: Node): Taint {
  if (!frame.runs(node)) return CLEAN;
  const value = valueAt(frame, node);
  return frame.arrival?.node === node ? frame.arrive() : value;
}

/**
 * Solidity leaves the order of operands open: in `lastSize() + attempt()` the failure may come first. So each is evaluated
 * after the failure, and none can count on another to have replaced the data.
 */
export function evaluateOperands(frame: Frame, operands: readonly (Node | null)[]): Taint[] {
  const present = operands.filter((operand) => operand !== null);
  const isFailing = (operand: Node): boolean => !!frame.arrival && contains(operand, frame.arrival.node);
  const ordered = [...present.filter(isFailing), ...present.filter((operand) => !isFailing(operand))];
  const values = new Map<Node, Taint>();
  for (const operand of ordered) {
    const run = (): void => void values.set(operand, evaluate(frame, operand));
    if (ordered.length === 1) run();
    else frame.fork(run, () => undefined);
  }
  return operands.map((operand) => (operand && values.get(operand)) ?? CLEAN);
}

/** Code of the project that is not followed, such as the target of a function pointer. */
export function runUntracedCode({ program, state }: Frame, node: Node): void {
  if (state && isVisible(program, state)) throw new Read(node);
}

/** Code that the project lacks may look at anything. */
export function runMissingCode({ state }: Frame, node: Node): void {
  if (state && (state.hasReturnData || state.regions.size > 0)) throw new Read(node);
}

function valueAt(frame: Frame, node: Node): Taint {
  const { program } = frame;
  switch (node.type) {
    case 'BooleanLiteral':
      return constant(node.value);
    case 'Identifier': {
      const variable = variableOf(program, node);
      return variable ? frame.get(variable) : CLEAN;
    }
    case 'TupleExpression': {
      const parts = evaluateOperands(frame, node.components);
      return node.isArray ? holding(frame, node, parts) : tuple(parts);
    }
    case 'MemberAccess':
    case 'IndexAccess': {
      const owner = node.type === 'MemberAccess' ? node.expression : node.base;
      const [value = CLEAN, ...keys] = evaluateOperands(frame, children(node));
      frame.demand(node, keys);
      if (isClean(value)) return CLEAN;
      frame.demand(node, [value], 'whole');
      const type = typeOf(program, owner);
      if (type && !isText(type)) return mayHoldText(program, typeOf(program, node)) ? WHOLE : CLEAN;
      if (type && node.type === 'MemberAccess' && node.memberName === 'length') return SIZE;
      throw new Read(node);
    }
    case 'UnaryOperation': {
      const value = evaluate(frame, node.subExpression);
      runOperator(frame, node, node.subExpression);
      if (node.operator === '!') return compared(value, '==', constant(0n));
      frame.demand(node, [value], ...(node.operator === 'delete' ? (['whole'] as const) : []));
      if (['++', '--', 'delete'].includes(node.operator)) assign(frame, node.subExpression, CLEAN);
      return CLEAN;
    }
    case 'BinaryOperation':
      return binary(frame, node);
    case 'Conditional': {
      const values: Taint[] = [];
      const take = (side: Expression) => (): void => void values.push(evaluate(frame, side));
      frame.branch(
        node.condition,
        evaluate(frame, node.condition),
        take(node.trueExpression),
        take(node.falseExpression),
      );
      return values.reduce(either);
    }
    case 'Assignment': {
      const value = evaluate(frame, node.right);
      if (node.operator !== '=') frame.demand(node, [value, evaluate(frame, node.left)]);
      assign(frame, node.left, node.operator === '=' ? value : CLEAN);
      return node.operator === '=' ? value : CLEAN;
    }
    case 'FunctionCall':
      return call(frame, node);
    default:
      frame.demand(node, evaluateOperands(frame, children(node)));
      return CLEAN;
  }
}

/** An operator of a user-defined value type calls a function. */
function runOperator(frame: Frame, node: BinaryOperation | UnaryOperation, operand: Expression): void {
  if (frame.state?.hasFailed && typeOf(frame.program, operand)?.kind === 'valueType') runUntracedCode(frame, node);
}

function mayHoldText(program: Program, type: Type | undefined): boolean {
  return typesWithin(program, type).some((part) => !part || isText(part));
}

/** An array, a struct or an encoding of some values. */
function holding(frame: Frame, node: Node, parts: readonly Taint[]): Taint {
  frame.demand(node, parts, 'whole');
  return parts.every(isClean) ? CLEAN : WHOLE;
}

function binary(frame: Frame, node: BinaryOperation): Taint {
  const { operator, left, right } = node;
  if (operator !== '&&' && operator !== '||') {
    const values = evaluateOperands(frame, [left, right]);
    runOperator(frame, node, left);
    if (!COMPARISONS.has(operator)) {
      frame.demand(node, values);
      return CLEAN;
    }
    const [a = CLEAN, b = CLEAN] = [left, right].map((side, index) => {
      const number = integerValue(frame.program, side);
      return number === undefined ? values[index] : constant(number);
    });
    return compared(a, operator, b);
  }
  const first = evaluate(frame, left);
  const decisive = BigInt(operator === '||');
  if (valueOf(first) === decisive) return first;
  if (valueOf(first) !== undefined) return evaluate(frame, right);
  // `data.length == 32 && ok` is false whatever the data, as long as nothing but a value hangs on the left side.
  if (findAll(right, 'FunctionCall', 'Assignment', 'IndexAccess').length > 0) frame.demand(left, [first]);
  let second = CLEAN;
  frame.fork(
    () => (second = evaluate(frame, right)),
    () => undefined,
  );
  return valueOf(second) === decisive ? second : either(first, second);
}

function assign(frame: Frame, target: Expression, value: Taint): void {
  const node = unwrap(target);
  if (node.type === 'TupleExpression') {
    for (const [index, part] of node.components.entries()) if (part) assign(frame, part, partOf(value, index));
    return;
  }
  const variable = node.type === 'Identifier' ? variableOf(frame.program, node) : undefined;
  if (variable && isLocal(variable)) {
    frame.set(variable, value);
    return;
  }
  const owner = node.type === 'MemberAccess' ? node.expression : node.type === 'IndexAccess' ? node.base : undefined;
  // To write a byte of the data checks its length.
  if (node.type === 'FunctionCall' || (owner && isText(typeOf(frame.program, owner)))) evaluate(frame, node);
  else frame.demand(node, evaluateOperands(frame, children(node)).slice(1));
  store(frame, owner && locationOf(typeOf(frame.program, owner)) === 'memory' ? owner : node, value);
}

/** Puts a value into an array or a struct in memory, or into a place in storage. */
function store(frame: Frame, holder: Expression, value: Taint): void {
  if (isClean(value) || !frame.state) return;
  frame.demand(holder, [value], 'whole');
  const { program } = frame;
  const type = typeOf(program, holder);
  const callable = callableOf(holder);
  if (!type || !callable) throw new Read(holder);
  if (locationOf(type) === 'storage') {
    for (const { root } of placesOf(program, holder)) {
      if (root.kind !== 'state') throw new Read(holder);
      frame.surroundings.stored(root.variable);
    }
    return;
  }
  // Any local that has a part of this type may be another name for the holder.
  for (const variable of findAll(callable, 'VariableDeclaration')) {
    const own = typeOfVariable(program, variable);
    if (locationOf(own) !== 'memory' || !typesWithin(program, own).some((it) => typeKey(it) === typeKey(type)))
      continue;
    if (isSharedWithin(callable, variable)) throw new Read(holder);
    frame.set(variable, WHOLE);
  }
}

function call(frame: Frame, node: FunctionCall): Taint {
  const callee = calleeOf(frame.program, node);
  const called = calledExpression(node);
  const receiver = called.type === 'MemberAccess' ? called.expression : undefined;
  const options = node.expression.type === 'NameValueExpression' ? node.expression.arguments : [];
  const operands = [receiver ?? called, ...options, ...node.arguments];
  const values = new Map(evaluateOperands(frame, operands).map((value, index) => [operands[index], value]));
  const given = node.arguments.map((argument) => values.get(argument) ?? CLEAN);
  const [first = CLEAN] = given;
  switch (callee.kind) {
    case 'internal': {
      const [{ declaration, access }] = callee.functions as [(typeof callee.functions)[number]];
      const passed = argumentsFor(node, declaration.parameters, access);
      return enterCallee(
        frame,
        node,
        passed.map((it) => (it && values.get(it)) ?? CLEAN),
      );
    }
    case 'conversion':
      if (isClean(first)) return valueOf(first) === 0n ? first : CLEAN;
      return isText(callee.type) || (first.kind === 'size' && typeKey(callee.type) === 'uint256') ? first : DERIVED;
    case 'allocation':
      // The length of another array would not be known for the size.
      frame.demand(node, given, isText(callee.type) ? 'size' : 'clean');
      return isClean(first) ? CLEAN : WHOLE;
    case 'struct':
    case 'inert':
      return holding(frame, node, given);
    case 'builtin':
      // To pop a byte checks the length.
      if (callee.name === 'array.pop' && receiver && isText(typeOf(frame.program, receiver)))
        frame.demand(node, [...values.values()]);
      if (!callee.name.startsWith('address.')) return builtin(frame, node, callee, given);
  }
  frame.demand(node, [...values.values()]);
  if (callee.kind === 'pointer' && !callee.type.isExternal) runUntracedCode(frame, node);
  else if (callee.kind !== 'unknown') frame.update({ hasReturnData: false });
  else if (node.parent?.type !== 'EmitStatement' && node.parent?.type !== 'RevertStatement')
    runMissingCode(frame, node);
  return CLEAN;
}

function builtin(
  frame: Frame,
  node: FunctionCall,
  callee: Extract<Callee, { kind: 'builtin' }>,
  given: Taint[],
): Taint {
  const { name, receiver } = callee;
  const [first = CLEAN, ...rest] = given;
  if (name === 'require' || name === 'assert') {
    frame.demand(node, rest, 'whole');
    frame.branch(
      node,
      first,
      () => undefined,
      () => frame.halt(),
    );
  } else if (name === 'revert') {
    frame.demand(node, given, 'whole');
    frame.halt();
  } else if (name.startsWith('abi.encode') || name.endsWith('.concat')) return holding(frame, node, given);
  else if (name === 'array.push' && receiver) store(frame, receiver, first);
  else frame.demand(node, given);
  return CLEAN;
}

/** Runs whichever body an internal call may reach, and gives its result. */
function enterCallee(frame: Frame, node: FunctionCall, given: readonly Taint[]): Taint {
  const { state, program } = frame;
  if (!state?.hasFailed) return CLEAN;
  const bodies = actionsOf(program, node).flatMap((action) =>
    action.kind === 'calls' && action.node === node
      ? dispatch(program, action, contextsOf(program, node)).callables
      : [],
  );
  if (bodies.length === 0) frame.demand(node, given);
  const exits = bodies.flatMap((body) => frame.surroundings.enter(body, given, joined(state)) ?? []);
  if (exits.length === 0) {
    if (bodies.length > 0) frame.halt();
    return CLEAN;
  }
  frame.update(joined(...exits.map(({ residue }) => residue)));
  return exits.map(({ result }) => result).reduce(either);
}
