// Follows code into its callees and modifiers, with storage parameters bound to what is passed for them.
import type { Callable, ContractDefinition, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, ofType } from '../../syntax/walk.js';
import { actionsOf, type Action } from './actions.js';
import { mayDisguiseWriter } from './casts.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import {
  canBeOverridden,
  gapInDerivedContracts,
  derivedContractsOf,
  implementationIn,
  lineageOf,
} from '../semantics/inheritance.js';
import { isExtendedElsewhere } from '../semantics/overrides.js';
import { ANYWHERE, placesOf, substitute, type Place } from './places.js';
import { memoized, type Program } from '../program/program.js';
import { locationOf, typeKey } from '../semantics/types.js';

type Call = Extract<Action, { kind: 'calls' | 'names' }>;

/** An action, or a call that may run code outside the project. `via` is where the traced code sets it off. */
export type Effect = (Action | { readonly kind: 'overridable'; readonly node: Node; readonly callable: Callable }) & {
  readonly via: Node;
};

export interface TraceOptions {
  /** The deployed contracts that the code may be part of. By default, its contract and that one's derived contracts. */
  readonly contexts?: readonly ContractDefinition[];
  /** Leave out callees that cannot write storage. */
  readonly skipViews?: boolean;
  /** Also enter functions that are only taken as values. */
  readonly followNames?: boolean;
}

interface Frame {
  readonly code: Node;
  readonly passed: ReadonlyMap<VariableDeclaration, Place[]>;
  readonly via?: Node;
}

export function contextsOf(program: Program, node: Node): readonly ContractDefinition[] {
  const contract = contractOf(node);
  return contract && contract.kind !== 'library' ? derivedContractsOf(program, contract) : [];
}

/** All that some code may do, nearest first. Writes to locals are given only for the code itself. */
export function* trace(program: Program, code: readonly Node[], options: TraceOptions = {}): Generator<Effect> {
  const contexts = options.contexts ?? (code[0] ? contextsOf(program, code[0]) : []);
  const trustsViews =
    !contexts.some((context) => overridesModifier(program, context)) &&
    ![...contexts, ...code.slice(0, 1)].some(({ file }) => mayDisguiseWriter(program, file));
  const frames: Frame[] = code.map((node) => ({ code: node, passed: new Map() }));
  const entered = new Map<Callable, Set<string>>();
  const evaluated = new Set<Node>();

  for (const frame of frames) {
    const bind = (place: Place): Place[] => substitute(place, (parameter) => frame.passed.get(parameter));
    for (const action of actionsOf(program, frame.code)) {
      const via = frame.via ?? action.node;
      const formula = action.kind === 'uses' ? looseFormulaOf(program, action.variable) : undefined;
      if (formula && !evaluated.has(formula)) {
        evaluated.add(formula);
        frames.push({ code: formula, passed: new Map(), via });
      }
      if (action.kind === 'writes-storage') yield* bind(action.place).map((place) => ({ ...action, place, via }));
      else if (action.kind === 'calls-pointer' && !trustsViews) yield { ...action, canWrite: true, via };
      else if (action.kind !== 'calls' && action.kind !== 'names') {
        if (!frame.via || (action.kind !== 'writes-local' && action.kind !== 'runs-function')) yield { ...action, via };
      } else if (action.kind === 'calls' || options.followNames) {
        if (options.skipViews && trustsViews && isReadOnly(program, action.callable)) continue;
        const { callables, isOpen } = dispatch(program, action, contexts);
        if (isOpen) yield { kind: 'overridable', node: action.node, callable: action.callable, via };
        for (const callable of callables) {
          const passed = storageArguments(program, action, callable, bind);
          const seen = entered.get(callable) ?? new Set();
          const key = [...passed.values()].map((places) => places.map(placeKey).join()).join(';');
          if (seen.has(key)) continue;
          entered.set(callable, seen.add(key));
          frames.push({ code: callable, passed, via });
          yield { ...action, callable, via };
        }
      }
    }
  }
}

/** Before 0.5.0 a constant could be any expression, which each use of it evaluates. */
export function looseFormulaOf(program: Program, variable: VariableDeclaration): Node | undefined {
  const isLoose = variable.mutability === 'constant' && !versionsOf(program, variable.file).allFrom('0.5.0');
  return (isLoose && variable.initialValue) || undefined;
}

/** solc enforces `view` and `pure` only from 0.5.0. */
function isReadOnly(program: Program, callable: Callable): boolean {
  const isDeclared = callable.type === 'FunctionDefinition' && ['view', 'pure'].includes(callable.stateMutability);
  return isDeclared && versionsOf(program, callable.file).allFrom('0.5.0');
}

/** solc holds a `view` function to the modifier that it names, and not to an override of it, which may write. */
const overridesModifier = memoized((program, context: ContractDefinition): boolean => {
  const modifiers = lineageOf(program, context).contracts.flatMap(({ members }) =>
    ofType(members, 'ModifierDefinition'),
  );
  return new Set(modifiers.map(({ name }) => name)).size < modifiers.length;
});

function placeKey({ root, steps }: Place): string {
  const origin =
    'variable' in root ? `${root.variable.file.path}@${root.variable.start}` : 'slot' in root ? root.slot : root.kind;
  return `${origin}:${typeKey(steps[0]?.type)}:${steps.map(({ field }) => field?.name ?? '').join('.')}`;
}

function storageArguments(
  program: Program,
  call: Call,
  callable: Callable,
  bind: (place: Place) => Place[],
): Map<VariableDeclaration, Place[]> {
  const passed = new Map<VariableDeclaration, Place[]>();
  for (const [index, parameter] of callable.parameters.entries()) {
    if (locationOf(typeOfVariable(program, parameter)) !== 'storage') continue;
    const argument = call.arguments[index];
    const places = argument ? placesOf(program, argument).flatMap(bind) : [ANYWHERE];
    passed.set(parameter, [...new Map(places.map((place) => [placeKey(place), place])).values()]);
  }
  return passed;
}

/** The bodies that a call may run. It is open if it may also run one that the project does not show. */
export function dispatch(
  program: Program,
  { callable, node, dispatch: kind }: Call,
  contexts: readonly ContractDefinition[],
): { callables: Callable[]; isOpen: boolean } {
  const caller = contractOf(node);
  const isBound = kind === 'static' || (kind === 'virtual' && !canBeOverridden(program, callable));
  if (isBound || !caller)
    return { callables: callable.isImplemented ? [callable] : [], isOpen: !callable.isImplemented };

  const relevant = contexts.filter((context) => lineageOf(program, context).contracts.includes(caller));
  const callables = new Set<Callable>();
  let isOpen = isExtendedElsewhere(program, caller, relevant);
  for (const context of relevant) {
    const { contracts, unresolved } = lineageOf(program, context);
    const candidates = kind === 'super' ? contracts.slice(contracts.indexOf(caller) + 1) : contracts;
    const found = implementationIn(program, candidates, callable);
    if (found) callables.add(found);
    if (unresolved && (!found || contractOf(found) !== context)) isOpen = true;
  }
  return {
    callables: [...callables],
    isOpen: isOpen || callables.size === 0 || gapInDerivedContracts(program, caller) !== undefined,
  };
}
