// What it takes for a variable to be a constant or an immutable.
import type { Callable, ContractDefinition, Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, findAll, isCallable, ofType, subtree, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, calleeOf, convertedValue } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { bytesValue, definitionOfConstant, integerValue } from '../semantics/constants.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { mayLoseImmutable } from '../effects/deployment-memory.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import { halts } from '../flow/paths.js';
import {
  canBeOverridden,
  constructionOf,
  deploymentCodeOf,
  derivedContractsOf,
  lineageOf,
  shippedDerivedContractsOf,
} from '../semantics/inheritance.js';
import { closure, type Program } from '../program/program.js';
import { declarationOf, referentsOf } from '../semantics/references.js';
import { useOfTypeInfo } from '../semantics/type-info.js';
import { reachedByName, identifiersIn } from '../semantics/identifiers.js';

/** What the compiler has to do at each use of a constant. */
export type Work = 'hashes' | 'hashes-literal' | 'calculates';

export function workIn(program: Program, expression: Expression, depth = 0): Work | undefined {
  const all = subtree(expression).flatMap((node): Work[] => {
    const definition = depth < 32 ? definitionOfConstant(program, node) : undefined;
    if (definition) return [workIn(program, definition, depth + 1) ?? []].flat();
    if (node.type === 'FunctionCall' && builtinCalledBy(program, node) === 'keccak256') {
      return [node.arguments.some((data) => unwrap(data).type === 'StringLiteral') ? 'hashes-literal' : 'hashes'];
    }
    const isArithmetic = node.type === 'BinaryOperation' && ['+', '-', '*', '/', '%', '**'].includes(node.operator);
    return isArithmetic && typeOf(program, node)?.kind === 'integer' ? ['calculates'] : [];
  });
  return (['hashes', 'calculates', 'hashes-literal'] as const).find((work) => all.includes(work));
}

/** Whether an expression is fit to define a constant, and is sure not to revert. */
export function cannotRevert(program: Program, expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.type.endsWith('Literal') || (integerValue(program, node) ?? bytesValue(program, node)) !== undefined)
    return true;
  if (declarationOf(program, node)?.type === 'EnumValue') return true;
  const inner = definitionOfConstant(program, node) ?? convertedValue(program, node);
  if (inner) return typeOf(program, node)?.kind !== 'enum' && cannotRevert(program, inner);
  const builtin = builtinCalledBy(program, node) ?? '';
  const isTotal = builtin === 'keccak256' || builtin.startsWith('abi.encode') || builtin.endsWith('.concat');
  return isTotal && node.type === 'FunctionCall' && node.arguments.every((argument) => cannotRevert(program, argument));
}

const UPGRADEABLE = /^Initializable$|Upgradeable$/;

/** Why a state variable cannot be an immutable, wherever it is set and read. */
export function obstacleToImmutable(program: Program, variable: VariableDeclaration): Refusal | undefined {
  const type = typeOfVariable(program, variable);
  if (
    type?.kind === 'integer' &&
    type.isSigned &&
    type.bits < 256 &&
    !versionsOf(program, variable.file).allFrom('0.8.9')
  ) {
    return refusal(
      'compiler-version',
      'before 0.8.9 a narrow signed immutable is read wrongly (the SignedImmutables bug)',
    );
  }
  const contract = contractOf(variable);
  const derivedContracts = contract ? derivedContractsOf(program, contract) : [];
  const deployed = derivedContracts.flatMap((derived) => lineageOf(program, derived).contracts);
  const halting = ofType(
    deployed.flatMap((base) => constructionOf(base).constructors),
    'FunctionDefinition',
  ).find((constructor) => neverFinishes(program, constructor, deployed));
  if (halting) {
    return refusal(
      'compile',
      `the constructor at ${halting.file.cite(halting)} never finishes, and the optimizer then refuses an immutable`,
      halting,
    );
  }
  const upgradeable = (contract ? shippedDerivedContractsOf(program, contract) : [])
    .flatMap((derived) => lineageOf(program, derived).contracts)
    .find(({ kind, name }) => kind !== 'interface' && UPGRADEABLE.test(name));
  if (upgradeable) {
    return refusal(
      'layout',
      `${upgradeable.name} marks it as upgradeable, and OpenZeppelin's upgrade plug-ins refuse an immutable`,
      upgradeable,
    );
  }
  const selector = derivedContracts.map((derived) => selectorReaching(program, derived, variable)).find(Boolean);
  if (selector)
    return refusal(
      'compiler-version',
      `before 0.8.21 solc takes ${quote(selector)} (${selector.file.cite(selector)}) for a call during deployment`,
      selector,
    );
  const code = useOfTypeInfo(program, derivedContracts, 'runtimeCode');
  if (code)
    return refusal(
      'compile',
      `a contract with immutables has no \`runtimeCode\`, which ${code.file.cite(code)} takes`,
      code,
    );
  return contract && mayLoseImmutable(program, contract);
}

/** A `Base.f.selector` in the deployment of `derived`, where `f` uses the variable. */
function selectorReaching(
  program: Program,
  derived: ContractDefinition,
  variable: VariableDeclaration,
): Node | undefined {
  if (versionsOf(program, derived.file).allFrom('0.8.21')) return undefined;
  return reachedByName(program, derived, deploymentCodeOf(program, derived))
    .filter((node) => identifiersIn(node).has('selector'))
    .flatMap((node) => findAll(node, 'MemberAccess'))
    .find(({ memberName, expression }) => {
      if (memberName !== 'selector' || (expression.type !== 'Identifier' && expression.type !== 'MemberAccess'))
        return false;
      const named = referentsOf(program, expression).flatMap(({ declaration, access }) =>
        access === 'plain' && declaration.type === 'FunctionDefinition' && declaration.visibility === 'public'
          ? declaration
          : [],
      );
      return reachedByName(program, derived, named).some((node) => identifiersIn(node).has(variable.name));
    });
}

/** Whether a function halts, itself or in a modifier or callee that it is sure to run, going by their names. */
function neverFinishes(program: Program, start: Callable, contracts: readonly ContractDefinition[]): boolean {
  const members = [...new Set(contracts)].flatMap((contract) => contract.members.filter(isCallable));
  return closure([start], ({ modifiers, body }) => {
    const calls = ofType(body?.statements ?? [], 'ExpressionStatement').flatMap(({ expression }) =>
      expression.type === 'FunctionCall' ? calleeOf(program, expression) : [],
    );
    const callees = calls.flatMap((callee) =>
      callee.kind === 'internal' ? callee.functions.map(({ declaration }) => declaration) : [],
    );
    const names = [...modifiers, ...callees.filter((callee) => canBeOverridden(program, callee))].map(
      ({ name }) => name,
    );
    return [...callees, ...members.filter(({ name }) => names.includes(name))];
  }).some(({ body }) => body && halts(program, body));
}
