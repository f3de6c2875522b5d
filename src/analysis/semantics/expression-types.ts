import type { BinaryOperation, Expression, FunctionCall, Identifier, IndexAccess } from '../../syntax/nodes.js';
import type { MemberAccess, NumberLiteral, TupleExpression, UnaryOperation } from '../../syntax/nodes.js';
import { contractOf } from '../../syntax/walk.js';
import { builtinMember, BYTES4, GLOBAL_FUNCTIONS, MEMBER_FUNCTIONS } from './builtins.js';
import { calledExpression, calleeOf } from './calls.js';
import { versionsOf } from './compilers.js';
import { integerValue } from './constants.js';
import { commonType } from './conversions.js';
import { getterOf, typeDefinedBy, typeOfFunction, typeOfName, typeOfVariable } from './declared-types.js';
import { memoized, type Program } from '../program/program.js';
import { asWhole, calculate, literalValue, whole } from './rational.js';
import { declarationOf, referentsOf, type Referent } from './references.js';
import { ADDRESS, BOOL, BYTES_MEMORY, elementaryType, locationOf, mobileType, UINT256, withLocation } from './types.js';
import type { Type } from './types.js';

export const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);
/** For each comparison, the one that holds where it does not. */
export const OPPOSITES: Record<string, string> = { '==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

/** The type that solc gives an expression, or undefined where solfix cannot be sure of it. */
export const typeOf: (program: Program, expression: Expression) => Type | undefined = memoized(
  (program, node: Expression): Type | undefined => {
    switch (node.type) {
      case 'BooleanLiteral':
        return BOOL;
      case 'StringLiteral':
        return { kind: 'stringLiteral' };
      case 'NumberLiteral':
        return typeOfNumber(node);
      case 'Identifier':
        return typeOfIdentifier(program, node);
      case 'MemberAccess':
        return typeOfMember(program, node);
      case 'IndexAccess':
        return typeOfElement(program, node);
      case 'IndexRangeAccess':
        return typeOf(program, node.base);
      case 'Assignment':
        return node.left.type === 'TupleExpression' ? undefined : typeOf(program, node.left);
      case 'UnaryOperation':
        return typeOfUnary(program, node);
      case 'BinaryOperation':
        return typeOfBinary(program, node);
      case 'Conditional': {
        const [a, b] = [node.trueExpression, node.falseExpression].map((branch) => mobileType(typeOf(program, branch)));
        return a?.kind === 'tuple' ? undefined : commonType(program, a, b);
      }
      case 'TupleExpression':
        return typeOfTuple(program, node);
      case 'FunctionCall':
        return typeOfCall(program, node);
      case 'NameValueExpression':
      case 'NewExpression':
        return undefined;
      default:
        return asTypeName(typeOfName(program, node, 'memory'));
    }
  },
  () => undefined,
);

function asTypeName(of: Type | undefined): Type | undefined {
  return of && { kind: 'typeName', of };
}

function tupleOf(components: readonly (Type | undefined)[]): Type | undefined {
  return components.length === 1 ? components[0] : { kind: 'tuple', components };
}

function typeOfNumber(node: NumberLiteral): Type | undefined {
  if (node.number.length === 42 && node.number.startsWith('0x') && !node.number.includes('_')) return ADDRESS;
  const value = literalValue(node);
  return value && { kind: 'numberLiteral', value };
}

function typeOfReferents(program: Program, referents: Referent[]): Type | undefined {
  if (!referents[0] || referents.length > 1) return undefined;
  const { declaration, access } = referents[0];
  switch (declaration.type) {
    case 'VariableDeclaration':
      return access === 'external' ? getterOf(program, declaration) : typeOfVariable(program, declaration);
    case 'FunctionDefinition': {
      const isLinked =
        contractOf(declaration)?.kind === 'library' && ['public', 'external'].includes(declaration.visibility);
      return typeOfFunction(program, declaration, access === 'external' || isLinked);
    }
    case 'EnumValue':
      return declaration.parent?.type === 'EnumDefinition'
        ? { kind: 'enum', definition: declaration.parent }
        : undefined;
    case 'ImportDirective':
      return { kind: 'module', definition: declaration };
    default:
      return asTypeName(typeDefinedBy(declaration, 'memory'));
  }
}

function typeOfIdentifier(program: Program, node: Identifier): Type | undefined {
  const referents = referentsOf(program, node);
  if (referents.length > 0) return typeOfReferents(program, referents);
  const { name } = node;
  const definition = contractOf(node);
  if (name === 'msg' || name === 'block' || name === 'tx' || name === 'abi') return { kind: 'global', name };
  if (name === 'this' || name === 'super')
    return definition && { kind: name === 'this' ? 'contract' : 'super', definition };
  if (name === 'payable') return asTypeName({ kind: 'address', isPayable: true });
  if (name === 'address') return asTypeName(ADDRESS);
  return name === 'now' ? UINT256 : undefined;
}

function typeOfMember(program: Program, node: MemberAccess): Type | undefined {
  const owner = typeOf(program, node.expression);
  if (!owner) return node.memberName === 'selector' && isError(program, node.expression) ? BYTES4 : undefined;
  const referents = referentsOf(program, node).filter(
    ({ access }) => access !== 'attached' || (node.parent?.type === 'FunctionCall' && node.parent.expression === node),
  );
  if (referents.length === 0) return builtinMember(owner, node.memberName);
  const type = typeOfReferents(program, referents);
  return type && owner.kind === 'struct' ? withLocation(type, owner.location) : type;
}

function isError(program: Program, node: Expression): boolean {
  return declarationOf(program, node)?.type === 'CustomErrorDefinition';
}

function typeOfElement(program: Program, node: IndexAccess): Type | undefined {
  const base = typeOf(program, node.base);
  if (base?.kind === 'array') return base.element;
  if (base?.kind === 'mapping') return base.value;
  if (base?.kind === 'bytes' || base?.kind === 'fixedBytes') return { kind: 'fixedBytes', size: 1 };
  const length = base?.kind === 'typeName' ? integerValue(program, node.index) : undefined;
  return base?.kind === 'typeName' && length
    ? asTypeName({ kind: 'array', element: base.of, length, location: 'memory' })
    : undefined;
}

function typeOfUnary(program: Program, { operator, subExpression }: UnaryOperation): Type | undefined {
  if (operator === 'delete') return tupleOf([]);
  if (operator === '!') return BOOL;
  const type = typeOf(program, subExpression);
  if (type?.kind !== 'numberLiteral' || operator === '+') return type;
  const value = calculate('-', whole(operator === '~' ? -1n : 0n), type.value);
  return value && { kind: 'numberLiteral', value };
}

function typeOfBinary(program: Program, node: BinaryOperation): Type | undefined {
  const { operator } = node;
  if (COMPARISONS.has(operator) || operator === '&&' || operator === '||') return BOOL;
  const versions = versionsOf(program, node.file);
  // The parser groups `a ** b ** c` to the right, as solc does only from 0.8.0.
  const isChain = operator === '**' && node.right.type === 'BinaryOperation' && node.right.operator === '**';
  if (isChain && !versions.allFrom('0.8.0')) return undefined;

  const [left, right] = [typeOf(program, node.left), typeOf(program, node.right)];
  if (left?.kind === 'numberLiteral' && right?.kind === 'numberLiteral') {
    const value = calculate(operator, left.value, right.value);
    return value && { kind: 'numberLiteral', value };
  }
  if (!['**', '<<', '>>'].includes(operator)) return commonType(program, left, right);
  if (left?.kind !== 'numberLiteral') {
    const isLeftType = operator !== '**' || right?.kind === 'numberLiteral' || versions.allFrom('0.6.0');
    return isLeftType ? left : undefined;
  }
  const value = asWhole(left.value);
  return right && value !== undefined && versions.allFrom('0.7.0') ? { ...UINT256, isSigned: value < 0n } : undefined;
}

function typeOfTuple(program: Program, node: TupleExpression): Type | undefined {
  const types = node.components.map((component) => (component ? typeOf(program, component) : undefined));
  if (!node.isArray) return tupleOf(types);
  const element = types.reduce((common, type) => commonType(program, common, type), mobileType(types[0]));
  return (
    element && withLocation({ kind: 'array', element, length: BigInt(types.length), location: 'memory' }, 'memory')
  );
}

function typeOfCall(program: Program, call: FunctionCall): Type | undefined {
  const callee = calleeOf(program, call);
  switch (callee.kind) {
    case 'conversion': {
      if (!locationOf(callee.type)) return callee.type;
      const from = call.arguments[0] && typeOf(program, call.arguments[0]);
      return from && callee.type && withLocation(callee.type, locationOf(from) ?? 'memory');
    }
    case 'struct':
    case 'allocation':
      return callee.type;
    case 'creation':
      return callee.contract && { kind: 'contract', definition: callee.contract };
    case 'builtin':
      return typeOfBuiltinCall(program, call, callee.name, callee.receiver && typeOf(program, callee.receiver));
    case 'inert':
    case 'unknown':
      return undefined;
    default: {
      const type = typeOf(program, calledExpression(call));
      return type?.kind === 'function' ? tupleOf(type.returns) : undefined;
    }
  }
}

function typeOfBuiltinCall(
  program: Program,
  call: FunctionCall,
  name: string,
  receiver: Type | undefined,
): Type | undefined {
  const named = (type: Type | undefined): Type | undefined => (type?.kind === 'typeName' ? type.of : undefined);
  const last = call.arguments.at(-1);
  switch (name) {
    case 'type': {
      const of = last && named(typeOf(program, last));
      return of && { kind: 'typeInfo', of };
    }
    case 'abi.decode': {
      const types = last && typeOf(program, last);
      const decoded = (type: Type | undefined): Type | undefined =>
        named(type)?.kind === 'address' ? { kind: 'address', isPayable: true } : named(type);
      return types?.kind === 'tuple' ? tupleOf(types.components.map(decoded)) : decoded(types);
    }
    case 'valueType.wrap':
      return named(receiver);
    case 'valueType.unwrap': {
      const type = named(receiver);
      return type?.kind === 'valueType' ? elementaryType(type.definition.definition.name, 'memory') : undefined;
    }
    case 'array.push':
      return !last && receiver?.kind === 'array' ? receiver.element : undefined;
    case 'address.call':
    case 'address.staticcall':
    case 'address.delegatecall':
      return versionsOf(program, call.file).allFrom('0.5.0') ? tupleOf([BOOL, BYTES_MEMORY]) : undefined;
    default:
      return GLOBAL_FUNCTIONS.get(name) ?? MEMBER_FUNCTIONS.get(name);
  }
}
