// Finds the code whose behaviour may depend on the data of a revert, and the functions whose reverts reach it.
import type { Callable, ContractDefinition, Declaration, Expression, Node, TryStatement } from '../../syntax/nodes.js';
import { callableOf, isCallable, unwrap } from '../../syntax/walk.js';
import { actionsOf } from '../effects/actions.js';
import { provenanceOf, relevantAmong, unresolvedCallees } from '../effects/callers.js';
import { calledExpression, calleeOf } from '../semantics/calls.js';
import { integerValue } from '../semantics/constants.js';
import { filesWith } from '../program/facts.js';
import { shippedFiles } from '../semantics/imports.js';
import { deploymentCodeOf, entryPointsOf, signatureOf } from '../semantics/inheritance.js';
import { isCallToSelf, lowLevelCalls, namesCalledBy, targetOf } from '../effects/low-level-calls.js';
import { unresolvedCatches, type LowLevelCall } from '../effects/low-level-calls.js';
import { constantInAssembly } from '../semantics/assembly-constants.js';
import { memoized, oncePerProgram, type Program } from '../program/program.js';
import { declarationOf, variableOf } from '../semantics/references.js';
import { lookupIn } from '../semantics/scopes.js';
import { contextsOf, trace, type Effect } from '../effects/trace.js';
import { reachedByName, identifiersIn } from '../semantics/identifiers.js';
import { readerOfFailure } from './failures.js';

/** Code whose behaviour may depend on the data of a revert in `callable`, if there is any. */
export function readerOfReverts(program: Program, callable: Callable): Node | undefined {
  return readers(program).get(callable);
}

/** Whether a revert at `node` may be caught by another contract, other than a proxy that hands it straight back. */
export function mayBeCaught(program: Program, node: Node): boolean {
  const callable = callableOf(node);
  return !callable || catchers(program).has(callable);
}

/** Every `try` statement. */
export const attempts = oncePerProgram((program) =>
  relevantAmong(program, filesWith(program, ['catch'])).flatMap((file) => file.find('TryStatement', ['catch'])),
);

/** For each function whose reverts may reach a call that catches them, what `judge` has against the first such call. */
function reachedFrom(
  program: Program,
  judge: (call: LowLevelCall | TryStatement) => Node | undefined,
): Map<Callable, Node> {
  const reached = new Map<Callable, Node>();
  const follow = follower(program, reached);
  for (const call of [...attempts(program), ...lowLevelCalls(program), ...unresolvedCatches(program)]) {
    const found = goesToBuiltIn(program, call) ? undefined : judge(call);
    if (found) follow(call.type === 'TryStatement' ? unwrap(call.expression) : call, found);
  }
  return reached;
}

const readers = oncePerProgram((program) =>
  reachedFrom(program, (call) => {
    const clauses = call.type === 'TryStatement' ? call.catchClauses : [];
    return clauses.find(({ kind }) => kind === 'Error') ?? readerOfFailure(program, call);
  }),
);

const catchers = oncePerProgram((program) =>
  reachedFrom(program, (call) => {
    const isForwarded = call.type === 'AssemblyCall' && call.functionName === 'delegatecall';
    return isForwarded || isCallToSelf(program, call) ? undefined : call;
  }),
);

const LAST_PRECOMPILE = 0xffffn;

/** Whether a call goes to a precompile, or from a test to a constant address, as that of the cheatcodes is. */
function goesToBuiltIn(program: Program, call: Node): boolean {
  const target = targetOf(program, call);
  const isTest = program.sourceOf(call.file).role === 'support';
  const isBuiltIn = (value: Node): boolean => {
    const address = value.type.startsWith('Assembly')
      ? constantInAssembly(program, value)
      : integerValue(program, value as Expression);
    const isConstant = address !== undefined || variableOf(program, value)?.mutability === 'constant';
    return isTest ? isConstant : address !== undefined && address <= LAST_PRECOMPILE;
  };
  return target !== undefined && provenanceOf(program, target).every(isBuiltIn);
}

/** Code that a call runs. `forwarded` is the name that was called, where a fallback function takes the call. */
interface Destination {
  readonly contract: ContractDefinition;
  readonly code: Node[];
  readonly forwarded?: string | undefined;
}

/** Makes a function that marks all code which an external call may run, and whatever that calls in turn. */
function follower(program: Program, reached: Map<Callable, Node>): (call: Node, reader: Node) => void {
  const seen = new Map<Node, Set<unknown>>();
  const isNew = (node: Node, key: unknown): boolean => {
    const keys = seen.get(node) ?? new Set();
    return !keys.has(key) && Boolean(seen.set(node, keys.add(key)));
  };
  return (first, reader) => {
    const pending: { call: Node; fallbackName?: string | undefined }[] = [{ call: first }];
    for (const { call, fallbackName } of pending) {
      if (!isNew(call, fallbackName)) continue;
      for (const { contract, code, forwarded } of destinationsOf(program, call, fallbackName)) {
        const fresh = code.filter((node) => isNew(node, `${contract.file.path} ${contract.name} ${forwarded ?? '*'}`));
        const callables = fresh.filter(isCallable);
        const run = (nodes: Node[]): Effect[] => [
          ...trace(program, nodes, { contexts: [contract], followNames: true }),
        ];
        const effects = run(fresh);
        if (effects.some(({ kind }) => kind === 'calls-pointer'))
          effects.push(...run(functionValuesIn(program, contract)));
        const guessed = unresolvedCallees(program, contract, effects);
        callables.push(...guessed);
        effects.push(...run(guessed));
        for (const effect of effects) {
          if (effect.kind === 'calls' || effect.kind === 'names') callables.push(effect.callable);
          else if (['calls-out', 'delegates', 'unresolved'].includes(effect.kind)) {
            pending.push({ call: effect.node, fallbackName: forwarded });
          }
        }
        for (const callable of callables) if (!reached.has(callable)) reached.set(callable, reader);
      }
    }
  };
}

/** Where a contract takes a function as a value. Stored in one call, it may be run in any other. */
const functionValuesIn = memoized((program, contract: ContractDefinition): Node[] => {
  const code = [...deploymentCodeOf(program, contract), ...entryPointsOf(program, contract)];
  const callees = [...trace(program, code, { contexts: [contract], followNames: true })].flatMap((effect) =>
    effect.kind === 'calls' || effect.kind === 'names' ? effect.callable : [],
  );
  return [...code, ...callees]
    .flatMap((node) => actionsOf(program, node))
    .flatMap(({ kind, node }) => (kind === 'names' ? node : []));
});

const deployables = oncePerProgram((program) =>
  program.files
    .filter((file) => program.sourceOf(file).role !== 'dependency' || shippedFiles(program).includes(file))
    .flatMap((file) => file.contracts)
    .filter(({ kind }) => kind !== 'interface'),
);

/**
 * An address may hold any contract, so a call is matched by the function's name, not by the type of its target. Raw
 * data that a fallback function sends on is taken to be the call that it got, as with a proxy.
 */
function destinationsOf(program: Program, node: Node, fallbackName: string | undefined): Destination[] {
  const callee = node.type === 'FunctionCall' ? calleeOf(program, node) : undefined;
  if (callee?.kind === 'creation') {
    return callee.contract ? [{ contract: callee.contract, code: deploymentCodeOf(program, callee.contract) }] : [];
  }
  if (node.type === 'AssemblyCall' && ['create', 'create2'].includes(node.functionName)) {
    // The code may be that of any contract, or a constructor from elsewhere that calls into one.
    return deployables(program).map((contract) => ({
      contract,
      code: [...deploymentCodeOf(program, contract), ...entryPointsOf(program, contract)],
    }));
  }
  const called =
    node.type === 'FunctionCall' && callee?.kind === 'external'
      ? declarationOf(program, calledExpression(node))
      : undefined;
  return (namesCalledBy(program, node) ?? [fallbackName]).flatMap((name) => answersTo(program, node, name, called));
}

/** What may answer a call of the function `name`, which is declared as `called` if that is known. */
function answersTo(
  program: Program,
  node: Node,
  name: string | undefined,
  called: Declaration | undefined,
): Destination[] {
  const own = isCallToSelf(program, node) && !mayReachFacet(program, node, name) ? contextsOf(program, node) : [];
  return (own.length > 0 ? own : deployables(program)).flatMap((contract): Destination | Destination[] => {
    const entries = entryPointsOf(program, contract);
    const named = entries.filter((entry) => entry.name === name);
    const fallbacks = entries.filter((entry) => entry.name === '');
    if (name === undefined) return { contract, code: entries };
    const fallback = { contract, code: fallbacks, forwarded: name };
    if (named.length === 0 || name === '') return fallback;
    // A namesake with other parameters has another selector.
    const isAnswered = !called || named.some((entry) => signatureOf(program, entry) === signatureOf(program, called));
    return [{ contract, code: named }, ...(isAnswered ? [] : [fallback])];
  });
}

/** Whether a call of `this` may run another contract: behind a diamond, `this` has the functions of every facet. */
function mayReachFacet(program: Program, call: Node, name: string | undefined): boolean {
  if (!name) return hasDiamond(program);
  return contextsOf(program, call).every((contract) => lookupIn(program, contract, name).length === 0);
}

/** Whether some fallback function delegates by selector. */
const hasDiamond = oncePerProgram((program) =>
  deployables(program).some((contract) => {
    const fallbacks = contract.members.filter(
      (member) => isCallable(member) && member.name === '' && entryPointsOf(program, contract).includes(member),
    );
    const derivedContracts = fallbacks[0] ? contextsOf(program, fallbacks[0]) : [];
    return derivedContracts.some((derived) => {
      const code = reachedByName(program, derived, fallbacks);
      return ['delegatecall', 'sig'].every((word) => code.some((node) => identifiersIn(node).has(word)));
    });
  }),
);
