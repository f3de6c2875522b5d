// Storage cleans the unused bits of a narrow value. A local keeps them, as after `uint8(word)`, and assembly sees them.
import type { Callable, Expression, Node } from '../../syntax/nodes.js';
import { callableOf, contractOf, findAll, isLocal, unwrap } from '../../syntax/walk.js';
import { calleeOf } from '../semantics/calls.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { blame } from '../semantics/causes.js';
import type { Refusal } from '../semantics/refusals.js';
import { COMPARISONS, typeOf } from '../semantics/expression-types.js';
import { importersOf } from '../semantics/imports.js';
import { derivedContractsOf } from '../semantics/inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { argumentsFor, callOf, variableOf } from '../semantics/references.js';
import { trace } from './trace.js';
import { fillsWord, isValueType, type Type } from '../semantics/types.js';
import { codeOf, identifiersIn } from '../semantics/identifiers.js';

/** Whether assembly may get to see the unused bits of a local that takes the place of a read from storage. */
export function mayShowUnusedBits(program: Program, read: Expression): Refusal | undefined {
  const callable = callableOf(read);
  const readers = callable && isPassedOn(program, read) ? narrowReadersAround(program, callable) : [];
  const reader = readers.find((name) => {
    const variable = variableOf(program, name);
    return mayBecome(typeOf(program, read), variable && typeOfVariable(program, variable));
  });
  return (
    reader &&
    blame('observed', { node: reader, via: reader }, 'may show assembly the unused bits, which storage cleans')
  );
}

/** No conversion makes a `bool` of a number, or a number of a `bool`. */
function mayBecome(from: Type | undefined, to: Type | undefined): boolean {
  const kinds = [from?.kind, to?.kind];
  return !kinds.includes('bool') || !kinds.includes('integer');
}

function isNarrow(type: Type | undefined): boolean {
  return isValueType(type) && !fillsWord(type);
}

/** Whether a value may get into a variable on the stack as it is. Widening, comparing, storing and encoding clean it. */
function isPassedOn(program: Program, node: Expression): boolean {
  const { parent } = node;
  const type = typeOf(program, node);
  if (type && type.kind !== 'tuple' && !isNarrow(type)) return false;
  switch (parent?.type) {
    case 'VariableDeclarationStatement':
      return parent.variables.some((variable) => variable && !fillsWord(typeOfVariable(program, variable)));
    case 'ReturnStatement': {
      const callable = callableOf(parent);
      return callable?.type !== 'FunctionDefinition' || callable.visibility !== 'external';
    }
    case 'Assignment':
      return (parent.right === node && isOnStack(program, parent.left)) || isPassedOn(program, parent);
    case 'BinaryOperation':
    case 'UnaryOperation':
      // A user-defined operator is a function.
      return type?.kind === 'valueType' || (!COMPARISONS.has(parent.operator) && isPassedOn(program, parent));
    case 'Conditional':
      return parent.condition !== node && isPassedOn(program, parent);
    case 'TupleExpression':
      return isPassedOn(program, parent);
    case 'MemberAccess': {
      const call = callOf(parent.parent?.type === 'TupleExpression' ? parent.parent : parent);
      return call !== undefined && ['internal', 'unknown'].includes(calleeOf(program, call).kind);
    }
    case 'FunctionCall': {
      const callee = calleeOf(program, parent);
      if (callee.kind === 'conversion' || (callee.kind === 'builtin' && callee.name.startsWith('valueType.')))
        return isPassedOn(program, parent);
      if (callee.kind !== 'internal') return callee.kind === 'pointer' || callee.kind === 'unknown';
      return callee.functions.some(({ declaration: { parameters }, access }) => {
        const parameter = parameters[argumentsFor(parent, parameters, access).indexOf(node)];
        return !parameter || !fillsWord(typeOfVariable(program, parameter));
      });
    }
    case 'IndexAccess':
    case 'NameValueExpression':
    case 'ExpressionStatement':
    case 'IfStatement':
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return false;
    default:
      return true;
  }
}

function isOnStack(program: Program, target: Expression): boolean {
  const node = unwrap(target);
  if (node.type === 'TupleExpression') return node.components.some((part) => part && isOnStack(program, part));
  const variable = variableOf(program, node);
  return node.type === 'Identifier' && (!variable || isLocal(variable));
}

/** Assembly that names a narrow local, in a function, in what it calls, or in what it may return a narrow value to. */
const narrowReadersAround = memoized((program, callable: Callable): Node[] => {
  const effects = [...trace(program, [callable])];
  const callees = effects.flatMap((effect) => (effect.kind === 'calls' ? effect.callable : []));
  const isOpen = effects.some(({ kind }) => kind === 'calls-pointer' || kind === 'unresolved');
  const returnsNarrow =
    callable.type === 'FunctionDefinition' &&
    callable.visibility !== 'external' &&
    callable.returnParameters.some((result) => mayBeNarrow(typeOfVariable(program, result)));
  const contract = contractOf(callable);
  const hosts = (): Node[] =>
    (contract && contract.kind !== 'library'
      ? derivedContractsOf(program, contract)
      : importersOf(program, callable.file).flatMap(({ contracts }) => contracts)
    ).flatMap((host) => codeOf(program, host));
  return [callable, ...callees, ...(isOpen || returnsNarrow ? hosts() : [])]
    .filter((code) => identifiersIn(code).has('assembly'))
    .flatMap((code) => findAll(code, 'AssemblyIdentifier'))
    .filter((name) => {
      const variable = variableOf(program, name);
      const isSet = name.parent?.type === 'AssemblyAssignment' && name.parent.expression !== name;
      return variable && isLocal(variable) && !isSet && mayBeNarrow(typeOfVariable(program, variable));
    });
});

function mayBeNarrow(type: Type | undefined): boolean {
  return !type || isNarrow(type);
}
