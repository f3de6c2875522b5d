// The questions that transforms ask about what code may do. Each answers with a refusal, or undefined for "it cannot".
import type { ContractDefinition, Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { callableOf, contractOf, findAll, isLocal, isStateVariable, unwrap } from '../../syntax/walk.js';
import { actionsOf } from './actions.js';
import { convertedValue } from '../semantics/calls.js';
import { mayCastMemory } from './memory-casts.js';
import { blame, firstRefusal, opacityOf, quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { versionsOf } from '../semantics/compilers.js';
import { integerValue, isChecked } from '../semantics/constants.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { signOfFixedLayout } from '../layout/fixed-layout.js';
import { deploymentCodeOf, entryPointsOf, gapInFamily, inheritableCodeOf } from '../semantics/inheritance.js';
import { isExtendedElsewhere } from '../semantics/overrides.js';
import { mayBeSameType, mayHold, placesOf, type Place } from './places.js';
import { memoized, type Program } from '../program/program.js';
import { declarationOf, variableOf } from '../semantics/references.js';
import { returnsSender } from './sender.js';
import { contextsOf, trace, type Effect } from './trace.js';
import { locationOf, type Type } from '../semantics/types.js';

/** Whether running `code` may assign a local variable, in Solidity or in assembly. */
export function mayAssign(program: Program, code: readonly Node[], variable: VariableDeclaration): Refusal | undefined {
  const write = code
    .flatMap((node) => actionsOf(program, node))
    .find(
      (action) =>
        (action.kind === 'writes-local' && action.variable === variable) ||
        (action.kind === 'unresolved' && action.node.type.startsWith('Assembly')),
    );
  return (
    write &&
    refusal(
      'write',
      `${quote(write.node.parent ?? write.node)} (${write.node.file.cite(write.node)}) assigns it`,
      write.node,
    )
  );
}

/** Before 0.5.0 a local can be used ahead of its declaration or outside its block, and the declaration assigns it. */
function mayInitialise(code: readonly Node[], { parent }: VariableDeclaration, use: Node): Refusal | undefined {
  if (parent?.type !== 'VariableDeclarationStatement' || !parent.initialValue) return undefined;
  const isInBlock = use.start >= parent.end && contains(parent.parent ?? parent, use);
  const runs = !isInBlock && code.some((node) => node.file === parent.file && contains(node, parent));
  return runs ? blame('write', { node: parent, via: parent }, 'assigns it') : undefined;
}

/** Whether running `code` may give `expression` another value. For a reference, that means another target or length. */
export function mayChange(program: Program, code: readonly Node[], expression: Expression): Refusal | undefined {
  const node = unwrap(expression);
  if (node.type.endsWith('Literal') || integerValue(program, node) !== undefined) return undefined;
  const inParts = (...parts: Expression[]): Refusal | undefined =>
    firstRefusal(parts, (part) => mayChange(program, code, part));

  const variable = variableOf(program, node);
  const type = typeOf(program, node);
  const inStorage = (): Refusal | undefined => mayWriteStorage(program, code, placesOf(program, node));
  if (variable && isLocal(variable)) {
    const write = mayAssign(program, code, variable) ?? mayInitialise(code, variable, node);
    return write ?? (locationOf(type) === 'storage' ? inStorage() : undefined);
  }
  if (variable?.mutability === 'constant') return mayVary(program, variable);
  // A modifier may be a constructor's, and so go round the assignment of an immutable.
  const isDeployed = !isConstruction(code) && callableOf(node)?.type !== 'ModifierDefinition';
  if (variable && isStateVariable(variable))
    return variable.mutability === 'immutable' && isDeployed ? undefined : inStorage();
  // A user-defined operator is a call, and even a pure function can read memory.
  if (node.type === 'BinaryOperation' && typeOf(program, node.left)?.kind !== 'valueType')
    return inParts(node.left, node.right);
  const converted = convertedValue(program, node);
  // `bytes4(data)` has the content of `data`, where `bytes(text)` is another name for `text`.
  const isContent = converted && locationOf(typeOf(program, converted)) && !locationOf(type);
  if (converted) return (isContent ? mayChangeKey : mayChange)(program, code, converted);
  if ((node.type === 'Identifier' && node.name === 'this') || isNow(program, node)) return undefined;
  if (returnsSender(program, node)) return undefined;

  const owner = node.type === 'MemberAccess' ? node.expression : node.type === 'IndexAccess' ? node.base : undefined;
  const ownerType = owner && typeOf(program, owner);
  const isGas = node.type === 'MemberAccess' && node.memberName === 'gas';
  if ((ownerType?.kind === 'global' && !isGas) || ownerType?.kind === 'typeName') return undefined;
  const location = locationOf(ownerType);
  if (!owner || !location) return refusal('write', `${quote(node)} may have another value each time`, node);
  const cause = inParts(owner) ?? (node.type === 'IndexAccess' ? mayChangeKey(program, code, node.index) : undefined);
  const isLength = node.type === 'MemberAccess' && !variable;
  if (cause || location === 'calldata') return cause;
  if (location === 'storage') return isLength ? undefined : inStorage();
  return mayWriteMemory(
    program,
    code,
    (write) =>
      (!isLength && write.field === variable && mayBeSameType(write.type, type)) || mayCastMemory(program, node),
  );
}

/** Before 0.5.0 a constant could be any expression, which is evaluated anew at each use. */
const mayVary: (program: Program, constant: VariableDeclaration) => Refusal | undefined = memoized(
  (program, { name, file, initialValue }: VariableDeclaration) => {
    if (!initialValue || versionsOf(program, file).allFrom('0.5.0')) return undefined;
    const varies = actionsOf(program, initialValue).some(
      (action) =>
        action.kind !== 'uses' || action.variable.mutability !== 'constant' || mayVary(program, action.variable),
    );
    return varies ? refusal('write', `the constant \`${name}\` may have another value each time`) : undefined;
  },
  () => undefined,
);

/** Like `mayChange`, but a `bytes` or `string` key also changes with its content. */
export function mayChangeKey(program: Program, code: readonly Node[], key: Expression): Refusal | undefined {
  const type = typeOf(program, key);
  if (!type || locationOf(type) === 'storage')
    return refusal('write', `${quote(key)} may have another value each time`, key);
  const cause = mayChange(program, code, key);
  if (cause || locationOf(type) !== 'memory') return cause;
  const byte: Type = { kind: 'fixedBytes', size: 1 };
  return mayWriteMemory(program, code, (write) => mayBeSameType(write.type, byte) || mayCastMemory(program, key));
}

function isNow(program: Program, node: Expression): boolean {
  return node.type === 'Identifier' && node.name === 'now' && !declarationOf(program, node);
}

export function isConstruction(code: readonly Node[]): boolean {
  const callable = code[0] && callableOf(code[0]);
  return !callable || (callable.type === 'FunctionDefinition' && callable.kind === 'constructor');
}

/** Whether running `code` may write memory with assembly, or make a plain write that `matters`. */
export function mayWriteMemory(
  program: Program,
  code: readonly Node[],
  matters: (write: Extract<Effect, { kind: 'writes-memory' }>) => boolean = () => false,
): Refusal | undefined {
  return firstRefusal(trace(program, code), (effect) => {
    if (effect.kind === 'writes-memory') return matters(effect) ? blame('write', effect, 'may write it') : undefined;
    if (effect.kind === 'writes-raw-memory') return blame('write', effect, 'writes memory from assembly');
    return effect.kind === 'calls-pointer'
      ? blame('unresolved', effect, 'calls a function pointer')
      : opacityOf(effect);
  });
}

function directWrite(program: Program, effect: Effect, places: readonly Place[]): Refusal | undefined {
  if (effect.kind === 'writes-storage') {
    const { place } = effect;
    if (!places.some((target) => mayHold(program, place, target))) return undefined;
    return blame('write', effect, place.root.kind === 'raw' ? 'may write any slot' : 'may write it');
  }
  if (effect.kind === 'delegates') return blame('unresolved', effect, 'runs other code on this storage');
  if (effect.kind === 'calls-pointer' && effect.canWrite)
    return blame('unresolved', effect, 'calls a function pointer');
  return opacityOf(effect);
}

/** Whether running `code` may write one of `places` or something that holds it, by re-entry too. */
export function mayWriteStorage(
  program: Program,
  code: readonly Node[],
  places: readonly Place[],
): Refusal | undefined {
  let callOut: Effect | undefined;
  // The gas that `transfer` and `send` pass on is enough for a write to transient storage.
  const isTransient = places.some(({ root }) => root.kind === 'state' && root.variable.mutability === 'transient');
  const cause = firstRefusal(trace(program, code, { skipViews: true }), (effect) => {
    if (effect.kind === 'calls-out' && (effect.canWrite || isTransient)) callOut ??= effect;
    return directWrite(program, effect, places);
  });
  // A contract that is being deployed has no code yet to re-enter.
  if (cause || !callOut || isConstruction(code) || isSealed(program, callOut.via, places)) return cause;
  return blame('re-entry', callOut, 'is an external call, which may re-enter and write it');
}

/** What a part of a contract's code may do, which is asked again for each variable and each external call. */
function effectsOf(
  part: (program: Program, context: ContractDefinition) => Node[],
): (program: Program, context: ContractDefinition) => Effect[] {
  return memoized((program, context: ContractDefinition) => [
    ...trace(program, part(program, context), { contexts: [context], skipViews: true }),
  ]);
}

const effectsOfDeployment = effectsOf(deploymentCodeOf);
const effectsOfEntryPoints = effectsOf(entryPointsOf);
const effectsOfInheritable = effectsOf(inheritableCodeOf);

/**
 * Whether only deployment writes the places. That deployment does write them matters: short of any sign of a proxy,
 * whose storage other code may share, it shows that the storage is the contract's own.
 */
function isSealed(program: Program, at: Node, places: readonly Place[]): boolean {
  const contexts = contextsOf(program, at);
  if (!contexts[0] || gapInFamily(program, contexts[0]) || places.some(({ root }) => root.kind !== 'state'))
    return false;
  // A derived contract that is out of sight may write whatever it can name, and open any function that it inherits to
  // callers.
  const isOpen = isExtendedElsewhere(program, contexts[0]);
  if (isOpen && places.some(({ root }) => root.kind === 'state' && root.variable.visibility !== 'private'))
    return false;
  const isWriteOnce = contexts.every((context) => {
    const afterDeployment = isOpen ? effectsOfInheritable : effectsOfEntryPoints;
    const isInitialised = (place: Place): boolean =>
      (place.root.kind === 'state' && place.root.variable.initialValue !== null) ||
      effectsOfDeployment(program, context).some(
        (effect) =>
          effect.kind === 'writes-storage' &&
          effect.place.root.kind === 'state' &&
          mayHold(program, effect.place, place),
      );
    return (
      places.every(isInitialised) &&
      !afterDeployment(program, context).some(
        (effect) => effect.kind !== 'runs-function' && directWrite(program, effect, places),
      )
    );
  });
  const owners = places.map(({ root }) => root.kind === 'state' && contractOf(root.variable));
  return isWriteOnce && owners.every((owner) => owner && !signOfFixedLayout(program, owner));
}

/** Whether `code`, run while `context` is being deployed, may write any part of a state variable. */
export function mayWriteInDeployment(
  program: Program,
  code: readonly Node[],
  context: ContractDefinition,
  variable: VariableDeclaration,
): Refusal | undefined {
  const effects = trace(program, code, { contexts: [context], skipViews: true });
  return firstRefusal(effects, (effect) => mayWritePartOf(program, effect, variable));
}

/** Whether one effect may write any part of a state variable, short of re-entry. */
export function mayWritePartOf(program: Program, effect: Effect, variable: VariableDeclaration): Refusal | undefined {
  const place: Place = { root: { kind: 'state', variable }, steps: [{ type: typeOfVariable(program, variable) }] };
  if (effect.kind === 'writes-storage' && mayHold(program, place, effect.place))
    return blame('write', effect, 'may write it');
  return directWrite(program, effect, [place]);
}

/** Whether deploying `context` may read a state variable or constant. */
export function mayUseInDeployment(
  program: Program,
  context: ContractDefinition,
  variable: VariableDeclaration,
): Refusal | undefined {
  const effects = trace(program, deploymentCodeOf(program, context), { contexts: [context], followNames: true });
  return firstRefusal(effects, (effect) => {
    if (effect.kind === 'uses') return effect.variable === variable ? blame('observed', effect, 'reads it') : undefined;
    return effect.kind === 'unresolved' ? opacityOf(effect) : undefined;
  });
}

/** Whether evaluating an expression can neither revert nor change anything. */
export function isHarmless(program: Program, expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.type.endsWith('Literal') || integerValue(program, node) !== undefined) return true;
  const converted = convertedValue(program, node);
  if (converted) return typeOf(program, node)?.kind !== 'enum' && isHarmless(program, converted);
  switch (node.type) {
    case 'Identifier':
      // A constant is evaluated at each use, and one whose value is not known may overflow.
      return typeOf(program, node) !== undefined && variableOf(program, node)?.mutability !== 'constant';
    case 'MemberAccess': {
      // The parts of a calldata struct are validated when they are read.
      const owner = typeOf(program, node.expression);
      if (!owner || (owner.kind === 'struct' && owner.location === 'calldata')) return false;
      return variableOf(program, node)?.mutability !== 'constant' && isHarmless(program, node.expression);
    }
    case 'IndexAccess':
      return (
        typeOf(program, node.base)?.kind === 'mapping' &&
        isHarmless(program, node.base) &&
        isHarmless(program, node.index)
      );
    case 'UnaryOperation':
      return node.operator === '!' && isHarmless(program, node.subExpression);
    case 'BinaryOperation':
      return (
        ['<', '<=', '>', '>=', '==', '!=', '&&', '||', '&', '|', '^'].includes(node.operator) &&
        typeOf(program, node.left)?.kind !== 'valueType' &&
        isHarmless(program, node.left) &&
        isHarmless(program, node.right)
      );
    default:
      return returnsSender(program, node);
  }
}

function mayOverflow(program: Program, expression: Expression): boolean {
  return findAll(expression, 'BinaryOperation', 'UnaryOperation').some(
    (node) =>
      ['+', '-', '*', '/', '**', '++', '--'].includes(node.operator) && integerValue(program, node) === undefined,
  );
}

/** Whether two expressions are spelled alike, and their names and operators mean the same. */
export function isSameExpression(program: Program, first: Expression, second: Expression): boolean {
  const [a, b] = [unwrap(first), unwrap(second)];
  const spelling = (node: Node): string =>
    node.file
      .tokensIn(node)
      .map(({ text }) => text)
      .join(' ');
  if (a.type !== b.type || spelling(a) !== spelling(b)) return false;
  // `i - 1` wraps in an `unchecked` block, and reverts outside one.
  if (isChecked(program, a) !== isChecked(program, b) && mayOverflow(program, a)) return false;
  const names = findAll(b, 'Identifier');
  return findAll(a, 'Identifier').every((name, index) => {
    const other = names[index];
    return other && declarationOf(program, name) === declarationOf(program, other);
  });
}
