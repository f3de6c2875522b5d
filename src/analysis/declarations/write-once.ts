// State variables that keep one value from deployment on.
import type { ContractDefinition, Expression, FunctionDefinition, Node } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, callableOf, contractOf, findAll, isCallable } from '../../syntax/walk.js';
import { calleeOf, convertedValue } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { flawInDefinition } from '../semantics/constant-definitions.js';
import { breaksDivision } from '../semantics/divisions.js';
import { bytesValue } from '../semantics/constants.js';
import { isWritten } from '../effects/data-uses.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { mayLoseImmutable } from '../effects/deployment-memory.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import { importersOf } from '../semantics/imports.js';
import {
  codeBeforeInitializer,
  constructionOf,
  deploymentCodeOf,
  derivedContractsOf,
  lineageOf,
} from '../semantics/inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { argumentsFor, referencesTo, referentsOf, type Reference } from '../semantics/references.js';
import { padsEmptyText } from '../effects/encoding.js';
import { trace } from '../effects/trace.js';
import { locationOf } from '../semantics/types.js';
import { reachedByName, identifiersIn } from '../semantics/identifiers.js';

export interface Uses {
  /** All of them are in constructors. */
  readonly writes: readonly Reference[];
  readonly reads: readonly Reference[];
}

const WRITING_OPERATOR = /^([-+*/%&|^]|<<|>>)?=$|^(\+\+|--)$/;

/** The names that are plainly assigned in a contract's functions. This spares parsing for most variables. */
const assignedIn = memoized((_, contract: ContractDefinition) => {
  const names = new Set<string>();
  for (const member of contract.members.filter(isCallable)) {
    if (member.type === 'FunctionDefinition' && member.kind === 'constructor') continue;
    const tokens = contract.file.tokensIn(member);
    for (const [index, { text }] of tokens.entries()) {
      const [before = '', after = ''] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
      const startsStatement = [';', '{', '}', 'else'].includes(before);
      if (['++', '--', 'delete'].includes(before) || (startsStatement && WRITING_OPERATOR.test(after))) names.add(text);
    }
  }
  return names;
});

/** The uses of a state variable, unless something other than a constructor writes it. */
export function usesIfWriteOnce(program: Program, variable: VariableDeclaration): Uses | undefined {
  const contract = contractOf(variable);
  if (!contract || assignedIn(program, contract).has(variable.name)) return undefined;
  const references = referencesTo(program, variable).filter((reference) =>
    referentsOf(program, reference).some(({ access }) => access !== 'external'),
  );
  const writes = references.filter((reference) => isWritten(reference));
  if (!writes.every(constructorAround)) return undefined;
  return { writes, reads: references.filter((reference) => !writes.includes(reference)) };
}

const isNeverWritten = memoized(
  (program, variable: VariableDeclaration) => usesIfWriteOnce(program, variable)?.writes.length === 0,
);

function constructorAround(node: Node): FunctionDefinition | undefined {
  const callable = callableOf(node);
  return callable?.type === 'FunctionDefinition' && callable.kind === 'constructor' ? callable : undefined;
}

/**
 * The release that an immutable needs to be set and read as this variable is, or why none will do. Up to 0.8.20 the
 * compiler wants to see one assignment that is sure to run, and no read before it.
 */
export function floorForImmutable(
  program: Program,
  variable: VariableDeclaration,
  { writes, reads }: Uses,
): { readonly floor: string } | Refusal {
  const contract = contractOf(variable) as ContractDefinition;
  const foreign = writes.find((write) => contractOf(write) !== contract || !isInBody(write));
  if (foreign)
    return refusal(
      'compile',
      `it is set at ${foreign.file.cite(foreign)}, outside its own constructor’s body`,
      foreign,
    );
  const raw = reads.find(({ type }) => type === 'AssemblyIdentifier');
  if (raw) return refusal('compile', `it is used in assembly (${raw.file.cite(raw)})`, raw);
  const derivedContracts = derivedContractsOf(program, contract);
  const loss = mayLoseImmutable(program, contract);
  if (loss) return loss;
  if (versionsOf(program, variable.file).allFrom('0.8.21')) return { floor: '0.8.21' };

  const [write] = writes;
  const statement = write && soleAssignment(write);
  if (writes.length + (variable.initialValue ? 1 : 0) > 1 || (write && !statement)) {
    return refusal(
      'compiler-version',
      'before 0.8.21 an immutable takes one plain assignment, outside any branch or loop',
    );
  }
  const readBy = (derived: ContractDefinition, code: Node[]): Node | undefined => {
    if (!reachedByName(program, derived, code).some((node) => identifiersIn(node).has(variable.name))) return undefined;
    return [...trace(program, code, { contexts: [derived], followNames: true })].find(
      (effect) => effect.kind === 'uses' && effect.variable === variable && effect.node !== write,
    )?.node;
  };
  const early = derivedContracts
    .map((derived) => readBy(derived, codeUpTo(program, derived, contract, statement)))
    .find(Boolean);
  if (early)
    return refusal(
      'compiler-version',
      `before 0.8.21 an immutable cannot be read as early as at ${early.file.cite(early)}`,
    );
  // Before 0.8.12 a `return` in a base's constructor counts as the end of the whole construction.
  if (write && derivedContracts.some((derived) => returnsBefore(program, derived, contract)))
    return { floor: '0.8.12' };
  return {
    floor: derivedContracts.some((derived) => readBy(derived, deploymentCodeOf(program, derived))) ? '0.8.8' : '0.6.5',
  };
}

/** Whether a constructor that runs before that of `owner`, in deploying `derived`, has a `return`. */
function returnsBefore(program: Program, derived: ContractDefinition, owner: ContractDefinition): boolean {
  const { contracts } = lineageOf(program, derived);
  return contracts
    .slice(contracts.indexOf(owner) + 1)
    .flatMap((base) => constructionOf(base).constructors)
    .some((constructor) => identifiersIn(constructor).has('return'));
}

function isInBody(write: Node): boolean {
  const body = constructorAround(write)?.body;
  return Boolean(body && contains(body, write));
}

/** The statement of a write, if it is a plain assignment that no path through the constructor avoids. */
function soleAssignment(write: Node): Node | undefined {
  const assignment = ancestors(write).find(({ type }) => type !== 'TupleExpression');
  const statement = assignment?.parent;
  const body = constructorAround(write)?.body;
  if (assignment?.type !== 'Assignment' || assignment.operator !== '=' || !statement || !body) return undefined;
  const isSkipped = findAll(body, 'ReturnStatement').some(({ start }) => start < write.start);
  return statement.type === 'ExpressionStatement' && statement.parent === body && !isSkipped ? statement : undefined;
}

/** All that may run, in deploying `derived`, before a statement of the constructor of `owner` is done. */
function codeUpTo(program: Program, derived: ContractDefinition, owner: ContractDefinition, statement?: Node): Node[] {
  const { contracts } = lineageOf(program, derived);
  const parts = contracts.map(constructionOf);
  const own = statement && constructorAround(statement);
  return [
    ...parts.flatMap(({ baseArguments, initializers }) => [...baseArguments, ...initializers]),
    ...parts.slice(contracts.indexOf(owner) + 1).flatMap(({ constructors }) => constructors),
    ...(own ? [...own.modifiers, ...(own.body?.statements ?? []).filter(({ start }) => start <= statement.start)] : []),
  ];
}

/** Immutables give each deployment its own code. This finds code that may expect all of them to have the same. */
export function codeComparisonOf(program: Program, contract: ContractDefinition): Refusal | undefined {
  const names = derivedContractsOf(program, contract).map(({ name }) => name);
  for (const file of importersOf(program, contract.file)) {
    const word = ['codehash', 'extcodehash', 'extcodecopy'].find((name) => file.mentions(name));
    if (!word || !names.some((name) => file.mentions(name))) continue;
    const user = file.contracts.find((other) => other.kind !== 'library' && identifiersIn(other).has(word));
    if (user)
      return refusal(
        'observed',
        `each deployment would have other code, and ${user.name} (${file.cite(user)}) uses \`${word}\``,
        user,
      );
  }
  return undefined;
}

/** A use of a never-written variable that would not compile, or would mean something else, for a constant. */
export function misuseAsConstant(
  program: Program,
  variable: VariableDeclaration,
  { reads }: Uses,
): Refusal | undefined {
  const isReference = locationOf(typeOfVariable(program, variable)) !== undefined;
  const isEmpty = isReference && variable.initialValue && bytesValue(program, variable.initialValue)?.length === 0;
  if (isEmpty && [variable, ...reads].some((node) => padsEmptyText(program, node)))
    return refusal(
      'compiler-version',
      'before 0.8.15 an empty text is encoded with an extra word from storage, and without it as a constant',
    );
  const flaw = variable.initialValue && flawInDefinition(program, variable.initialValue);
  if (flaw) return flaw;
  const mayTurn = (other: VariableDeclaration): boolean =>
    other === variable || (other.mutability === 'mutable' && isNeverWritten(program, other));
  for (const read of reads) {
    const where = read.file.cite(read);
    if (read.type === 'AssemblyIdentifier') return refusal('compile', `it is used in assembly (${where})`, read);
    if (isReference && !isOnlyCopied(program, read))
      return refusal('compile', `${where} may use it as a reference to storage`, read);
    if (breaksDivision(program, read, mayTurn))
      return refusal('compile', `the compiler may refuse the division at ${where}`, read);
  }
  return earlyRead(program, variable);
}

/** A constant has its value from the start, where a variable is zero until its initialiser has run. */
function earlyRead(program: Program, variable: VariableDeclaration): Refusal | undefined {
  const contract = contractOf(variable) as ContractDefinition;
  for (const derived of derivedContractsOf(program, contract)) {
    const code = codeBeforeInitializer(program, derived, variable);
    if (!reachedByName(program, derived, code).some((node) => identifiersIn(node).has(variable.name))) continue;
    for (const effect of trace(program, code, { contexts: [derived], followNames: true })) {
      if (effect.kind === 'unresolved' || (effect.kind === 'uses' && effect.variable === variable)) {
        return refusal(
          'order',
          `${effect.node.file.cite(effect.node)} may read it during deployment, while it is still zero`,
          effect.node,
        );
      }
    }
  }
  return undefined;
}

/** Whether a string or `bytes` in storage is only ever read by value here. */
function isOnlyCopied(program: Program, node: Expression): boolean {
  const { parent } = node;
  const isCopy = (target: VariableDeclaration | null | undefined): boolean =>
    Boolean(target) && locationOf(typeOfVariable(program, target as VariableDeclaration)) === 'memory';
  switch (parent?.type) {
    case 'ReturnStatement':
      return isCopy(callableOf(parent)?.returnParameters[0]);
    case 'VariableDeclarationStatement':
      return isCopy(parent.variables[0]);
    case 'VariableDeclaration':
      return true;
    case 'Assignment':
      return parent.right === node && locationOf(typeOf(program, parent.left)) === 'memory';
    case 'MemberAccess':
      return parent.memberName === 'length' && !isWritten(parent) && typeOf(program, parent)?.kind === 'integer';
    case 'FunctionCall': {
      if (convertedValue(program, parent) === node) return isOnlyCopied(program, parent);
      const callee = calleeOf(program, parent);
      if (callee.kind !== 'internal') return ['builtin', 'external', 'inert', 'creation'].includes(callee.kind);
      return callee.functions.every(({ declaration: { parameters }, access }) =>
        isCopy(parameters[argumentsFor(parent, parameters, access).indexOf(node)]),
      );
    }
    default:
      return false;
  }
}
