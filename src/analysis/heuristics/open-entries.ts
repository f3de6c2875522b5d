// Who can reach some code. These answers go by signs, so they are for advice and never make a rewrite safe.
import type { Callable, ContractDefinition, Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import { contractOf, findAll, isCallable, isLocal, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, calleeOf } from '../semantics/calls.js';
import { integerValue } from '../semantics/constants.js';
import { entryPointsOf, familyOf, derivedContractsOf } from '../semantics/inheritance.js';
import { mayHold, placesOf, type Place } from '../effects/places.js';
import { closure, memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { comparisonOf } from '../flow/ranges/evaluation.js';
import type { Requirement } from '../flow/requirements.js';
import { guardsIn } from './checks.js';
import { lookup, visibilityOf } from '../semantics/scopes.js';
import { tokenTextsOf } from '../semantics/spelling.js';
import { trace, type Effect } from '../effects/trace.js';

const RESTRICTING_MODIFIER = /^_?only|auth|^restricted$|initializer$/i;

export function isReadOnlyFunction(callable: Callable): boolean {
  return callable.type === 'FunctionDefinition' && ['view', 'pure'].includes(callable.stateMutability);
}

/** Whether a function is set-up code, which runs once. */
export function runsOnce(callable: Callable): boolean {
  const isConstructor = callable.type === 'FunctionDefinition' && callable.kind === 'constructor';
  return isConstructor || callable.modifiers.some(({ name }) => /initializ(er|ing)$/i.test(name));
}

/** The code of its own family that may call a read-only function. */
const namersOf = memoized((program, callable: Callable): Callable[] => {
  const contract = contractOf(callable);
  if (!contract || !isReadOnlyFunction(callable) || visibilityOf(callable) === 'external') return [];
  return familyOf(program, contract)
    .filter(({ file }) => file.mentions(callable.name) && program.sourceOf(file).role !== 'support')
    .flatMap(({ members }) => members.filter(isCallable))
    .filter((other) => other.name !== callable.name && tokenTextsOf(other).includes(callable.name));
});

/** Whether transactions pay for a function: it may write, or code of its own family that may write leads to it. */
export function runsInTransactions(program: Program, callable: Callable): boolean {
  return closure([callable], (next) => namersOf(program, next)).some(
    (caller) => !isReadOnlyFunction(caller) && !runsOnce(caller),
  );
}

/** The initial value of a local, for any other expression the expression itself. */
export function seenThroughLocal(program: Program, expression: Expression): Expression {
  const variable = variableOf(program, unwrap(expression));
  const { parent } = variable && isLocal(variable) ? variable : {};
  const isAlone = parent?.type === 'VariableDeclarationStatement' && parent.variables.length === 1;
  return unwrap((isAlone && parent.initialValue) || expression);
}

function namesCaller(program: Program, expression: Expression): boolean {
  const spellings = [expression, ...findAll(expression, 'Identifier')].map((part) =>
    tokenTextsOf(seenThroughLocal(program, part)).join(''),
  );
  return spellings.some((text) => ['msg.sender', '_msgSender()'].some((caller) => text.includes(caller)));
}

/** `msg.sender == owner` and `isMember[msg.sender]` do; `!hasJoined[msg.sender]` and `paid[msg.sender] > 0` do not. */
function picksCallers(program: Program, { condition, holds }: Requirement): boolean {
  const [left, operator, right] = comparisonOf(condition, holds) ?? [];
  if (!left || !right) {
    const isPayment = condition.type === 'FunctionCall' && calleeOf(program, condition).kind === 'external';
    return holds && namesCaller(program, condition) && !(isPayment && tokenTextsOf(condition).includes('transferFrom'));
  }
  const isVacuous = (side: Expression): boolean =>
    integerValue(program, side) === 0n || ['false', 'tx.origin'].includes(tokenTextsOf(side).join(''));
  return operator === '==' && namesCaller(program, condition) && !isVacuous(left) && !isVacuous(right);
}

function codeRunBy(entry: Callable, effects: readonly Effect[]): Callable[] {
  return [entry, ...effects.flatMap((effect) => (effect.kind === 'calls' ? effect.callable : []))];
}

/** Whether a function has a modifier that is named like access control, or that cannot be found. */
export function looksRestricted(program: Program, { modifiers }: Callable): boolean {
  return modifiers.some((use) => RESTRICTING_MODIFIER.test(use.name) || lookup(program, use.name, use).length === 0);
}

function isOpenToAnyone(program: Program, code: readonly Callable[], goals: readonly Node[]): boolean {
  return code.every(
    (callable) =>
      !looksRestricted(program, callable) &&
      !/^_(check(Owner|Role)|only)/.test(callable.name) &&
      !guardsIn(program, callable, goals, true).some((requirement) => picksCallers(program, requirement)),
  );
}

function holdsSurely(program: Program, outer: Place, inner: Place): boolean {
  return outer.root.kind === 'state' && inner.root.kind === 'state' && mayHold(program, outer, inner);
}

/** The storage array or set whose length an expression reads: `list.length` or `set.length()`. */
export function measuredBy(program: Program, expression: Expression): Expression | undefined {
  const value = seenThroughLocal(program, expression);
  const access = value.type === 'FunctionCall' && value.arguments.length === 0 ? value.expression : value;
  if (access.type !== 'MemberAccess' || access.memberName !== 'length') return undefined;
  return placesOf(program, access.expression).some(({ root }) => root.kind === 'state') ? access.expression : undefined;
}

/** A function by which anyone can lengthen a storage array without limit, other than an array of the caller's own. */
export function openGrowerOf(program: Program, array: Expression): Callable | undefined {
  const places = placesOf(program, array);
  const isIt = (place: Place): boolean => places.some((outer) => holdsSurely(program, outer, place));
  const isCap = ({ condition, holds }: Requirement): boolean => {
    const [, operator, smaller] = comparisonOf(condition, holds) ?? [];
    const lengths = smaller && operator?.startsWith('>') ? findAll(smaller, 'MemberAccess', 'Identifier') : [];
    return lengths
      .flatMap((length) => measuredBy(program, length) ?? [])
      .some((it) => placesOf(program, it).some(isIt));
  };
  const grows = (entry: Callable, context: ContractDefinition): boolean => {
    const effects = [...trace(program, [entry], { contexts: [context] })];
    const pushes = effects.filter(
      (effect) => effect.kind === 'writes-storage' && isPush(program, effect.node) && isIt(effect.place),
    );
    if (pushes.every(({ node, via }) => [node, via].some((call) => isOnCallersOwn(program, call)))) return false;
    const code = codeRunBy(entry, effects);
    const goals = pushes.flatMap(({ node, via }) => [node, via]);
    const isCapped = code.some((callable) => guardsIn(program, callable, goals, false).some(isCap));
    return isOpenToAnyone(program, code, goals) && !isCapped;
  };
  const contract = contractOf(array);
  return (contract ? derivedContractsOf(program, contract) : [])
    .filter(({ file }) => file === array.file || program.sourceOf(file).role !== 'support')
    .flatMap((derived) => entryPointsOf(program, derived).map((entry) => ({ entry, derived })))
    .filter(({ entry }) => !isReadOnlyFunction(entry) && !looksRestricted(program, entry))
    .find(({ entry, derived }) => grows(entry, derived))?.entry;
}

function isPush(program: Program, node: Node): node is FunctionCall {
  return node.type === 'FunctionCall' && builtinCalledBy(program, node) === 'array.push';
}

function isOnCallersOwn(program: Program, call: Node): boolean {
  return call.type === 'FunctionCall' && namesCaller(program, call.expression);
}
