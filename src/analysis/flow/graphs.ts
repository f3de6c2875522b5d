// The graph of each function, built when first asked for. A call ends as the graphs of its callees do.
import type { Callable, InlineAssemblyStatement, ModifierInvocation, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, callableOf, children, contractOf, findAll, ofType } from '../../syntax/walk.js';
import { actionsOf, type Action } from '../effects/actions.js';
import { isEntryPoint } from '../effects/callers.js';
import { contextsOf, dispatch } from '../effects/trace.js';
import { memoized, type Program } from '../program/program.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { buildGraph, type Callees } from './builder.js';
import type { Graph } from './graph.js';
import { reachable } from './solver.js';

/** The graph of the function around a node. Outside a function, as in an initialiser, that of its whole expression. */
export function graphOf(program: Program, node: Node): Graph {
  const isMember = ({ parent }: Node): boolean =>
    parent?.type === 'ContractDefinition' || parent?.type === 'SourceUnit';
  return graphs(program, callableOf(node) ?? [node, ...ancestors(node)].find(isMember) ?? node);
}

const graphs: (program: Program, root: Node) => Graph = memoized((program, root: Node) =>
  buildGraph(root, calleesIn(program)),
);

/** The ways in which some code may end without reverting. */
interface Endings {
  readonly returns: boolean;
  readonly halts: boolean;
}

const ANY_ENDING: Endings = { returns: true, halts: true };

const endingsOf: (program: Program, callable: Callable) => Endings = memoized(
  (program, callable: Callable): Endings => {
    // Not through `graphs`: a function that calls itself would ask for its own graph while that is being built.
    const graph = buildGraph(callable, calleesIn(program));
    const isReached = reachable(graph, [graph.entry]);
    const [returns, halts] = [isReached(graph.returned), isReached(graph.halted)];
    // A public function of a library may run in a frame of its own, and to halt there is to return.
    const mayBeDelegated = contractOf(callable)?.kind === 'library' && isEntryPoint(callable);
    return { returns: returns || (halts && mayBeDelegated), halts };
  },
  () => ANY_ENDING,
);

/** The bodies that a modifier may have, overrides included. Undefined stands for one that is out of sight. */
export function versionsOfModifier(program: Program, modifier: ModifierInvocation): (Callable | undefined)[] {
  const action = actionsOf(program, modifier).find(({ node }) => node === modifier);
  if (action?.kind !== 'calls') return action ? [undefined] : [];
  const { callables, isOpen } = dispatch(program, action, contextsOf(program, modifier));
  return isOpen ? [...callables, undefined] : callables;
}

function calleesIn(program: Program): Callees {
  return {
    builtinOf: (call) => builtinCalledBy(program, call),
    versionsOf: (modifier) => versionsOfModifier(program, modifier),
    outcomeOf(code, except) {
      if (code.type === 'InlineAssemblyStatement') return outcomeOfAssembly(code);
      const isOwn = (node: Node): boolean => !except.some((other) => contains(other, node));
      const calls = new Map<Node, Endings[]>();
      for (const action of actionsOf(program, code)) {
        const endings = isOwn(action.node) ? endingsOfAction(program, action) : [];
        // An unresolved call is known by its name, which does not contain its arguments.
        const call = action.kind === 'unresolved' ? (action.node.parent ?? action.node) : action.node;
        if (endings.length > 0) calls.set(call, [...(calls.get(call) ?? []), ...endings]);
      }
      if (code.type === 'FunctionCall' && ['selfdestruct', 'suicide'].includes(builtinCalledBy(program, code) ?? ''))
        calls.set(code, [{ returns: false, halts: true }]);
      return {
        completes: [...calls.values()].every((endings) => endings.some(({ returns }) => returns)),
        halts: [...calls].flatMap(([call, endings]) => (endings.some(({ halts }) => halts) ? call : [])),
      };
    },
  };
}

/** One for each body that the action may run. An override outside the project is taken to return. */
function endingsOfAction(program: Program, action: Action): Endings[] {
  if (action.kind !== 'calls')
    return ['calls-pointer', 'runs-function', 'unresolved'].includes(action.kind) ? [ANY_ENDING] : [];
  const { callables, isOpen } = dispatch(program, action, contextsOf(program, action.node));
  const known = callables.map((callable) => endingsOf(program, callable));
  return isOpen ? [...known, { returns: true, halts: false }] : known;
}

const HALTS = ['return', 'stop', 'selfdestruct', 'suicide'];

/** Assembly is one vertex. It does not complete if an instruction that ends the call stands outside every branch. */
function outcomeOfAssembly(block: InlineAssemblyStatement): ReturnType<Callees['outcomeOf']> {
  // Before 0.5.0 an instruction could stand bare, and a jump to a label could pass over any other.
  const mayHalt = findAll(block, 'AssemblyCall', 'AssemblyIdentifier').some((node) =>
    HALTS.includes(node.type === 'AssemblyCall' ? node.functionName : node.name),
  );
  const ends = ofType(children(block.body), 'AssemblyCall').some(({ functionName }) =>
    [...HALTS, 'revert', 'invalid'].includes(functionName),
  );
  return { completes: !ends || findAll(block, 'LabelDefinition').length > 0, halts: mayHalt ? [block] : [] };
}
