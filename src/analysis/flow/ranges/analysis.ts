// The constraints that hold at each vertex. Conditions, declarations and assignments add them, and writes undo them.
import type { Callable, Expression, Node, VariableDeclaration } from '../../../syntax/nodes.js';
import { children, unwrap } from '../../../syntax/walk.js';
import { mayChange, mayChangeKey } from '../../effects/effects.js';
import { memoized, type Program } from '../../program/program.js';
import { builtinCalledBy } from '../../semantics/calls.js';
import { versionsOf } from '../../semantics/compilers.js';
import { killerOf, type Killer } from '../availability.js';
import type { Vertex } from '../graph.js';
import { graphOf } from '../graphs.js';
import { solve } from '../solver.js';
import { Constraints, ZERO, type Term } from './constraints.js';
import { Evaluation } from './evaluation.js';
import { isNamed, mayChangeTerm, Terms, type NamedTerm } from './terms.js';

export const rangesIn = memoized((program, callable: Callable) => {
  const graph = graphOf(program, callable);
  const terms = new Terms(program);
  const killers = new Map<Term, Killer>();
  const killedAt = (vertex: Vertex, known: Constraints): Term[] =>
    known.terms().filter((term) => {
      if (!isNamed(term)) return false;
      const mayUndo = (code: readonly Node[]): ReturnType<Killer['in']> => mayChangeTerm(program, code, term);
      if (!killers.has(term)) killers.set(term, killerOf(program, [term.subject], mayUndo));
      return killers.get(term)?.at(vertex);
    });
  const end = (callable.body && graph.regions.get(callable.body)?.exit.id) ?? 0;

  const transfer = (vertex: Vertex, known: Constraints): Constraints => {
    // A modifier may run the body again, and the code generators differ on what its parameters hold by then.
    if (vertex.id > end) return new Constraints();
    if (vertex.assumes) {
      const { condition, holds } = vertex.assumes;
      const haveCompleted = isOrdered(program, condition);
      const evaluation = new Evaluation(known, { terms, meanwhile: [condition], haveCompleted });
      evaluation.assume(condition, holds);
      return evaluation.result();
    }
    if (vertex.code.length === 0 && !vertex.declares) return known;
    const { stores, meanwhile } = storesAt(terms, callable, vertex);
    if (stores.length === 0 && killedAt(vertex, known).length === 0) return known;

    const haveCompleted = !vertex.node || isOrdered(program, vertex.node);
    const evaluation = new Evaluation(known, { terms, meanwhile, haveCompleted });
    // A new value is worked out from the old ones, which are forgotten before it takes its name.
    const values = stores.map(({ target, compute }) => {
      const value = evaluation.temporary(target);
      compute(evaluation, value);
      return [target, value] as const;
    });
    for (const term of [...killedAt(vertex, evaluation.known), ...stores.map(({ target }) => target)])
      evaluation.known.forget(term);
    for (const [target, value] of values) evaluation.assign(target, value);
    return evaluation.result();
  };

  const solution = solve<Constraints>(graph, {
    starts: [[graph.entry, new Constraints()]],
    transfer,
    join(known, arriving, { id, predecessors }) {
      if (predecessors.some((other) => other.id >= id)) return known.widen(arriving);
      return predecessors.length === 1 || known === arriving ? arriving : known.join(arriving);
    },
  });
  return { graph, terms, solution };
});

/** Whether all that follows a node in the graph is sure to run after it. The `x` of `f(a - b > 0 ? 1 : 2, x)` is not. */
function isOrdered(program: Program, node: Node): boolean {
  const { parent } = node;
  if (!parent || parent.type.endsWith('Statement')) return true;
  const isSequence =
    parent.type === 'FunctionCall'
      ? parent.arguments[0] === node && ['require', 'assert'].includes(builtinCalledBy(program, parent) ?? '')
      : parent.type === 'Conditional' ||
        (parent.type === 'BinaryOperation' && ['&&', '||'].includes(parent.operator)) ||
        children(parent).length === 1;
  return isSequence && isOrdered(program, parent);
}

/** A term that gets a new value, and how to constrain that value. */
interface Store {
  readonly target: NamedTerm;
  readonly compute: (evaluation: Evaluation, value: Term) => void;
}

/** The stores of a vertex, and the code that works out their values. */
function storesAt(terms: Terms, callable: Callable, vertex: Vertex): { stores: Store[]; meanwhile: Node[] } {
  const { node, declares = [] } = vertex;
  if (node) return { stores: assignmentAt(terms, node), meanwhile: children(node) };
  const values = declares.map((variable) => initialValueOf(terms.program, callable, variable));
  const stores = declares.flatMap((variable, index): Store[] => {
    const source = values[index];
    const target = source && terms.of(variable);
    if (!target) return [];
    return [{ target, compute: (it, value) => it.assign(value, source === 'zero' ? ZERO : it.valueOf(source)) }];
  });
  return { stores, meanwhile: values.filter((value) => typeof value === 'object') };
}

function initialValueOf(
  program: Program,
  callable: Callable,
  variable: VariableDeclaration,
): Expression | 'zero' | undefined {
  const { parent } = variable;
  if (parent?.type === 'ModifierDefinition') {
    const [use, ...more] = callable.modifiers.filter(({ name }) => name === parent.name);
    return more.length === 0 ? use?.arguments[parent.parameters.indexOf(variable)] : undefined;
  }
  if (parent?.type !== 'VariableDeclarationStatement' || parent.variables.length > 1) return undefined;
  // Before 0.5.0 a declaration without a value leaves the local as it was.
  return parent.initialValue ?? (versionsOf(program, parent.file).allFrom('0.5.0') ? 'zero' : undefined);
}

function assignmentAt(terms: Terms, node: Node): Store[] {
  const isStep = node.type === 'UnaryOperation' && (node.operator === '++' || node.operator === '--');
  if (!isStep && node.type !== 'Assignment') return [];
  const left = unwrap(node.type === 'Assignment' ? node.left : node.subExpression);
  const target = terms.of(left);
  if (!target || mayMoveItself(terms.program, node, left)) return [];
  const compute: Store['compute'] = (it, value) => {
    const operand = node.type === 'Assignment' ? it.valueOf(node.right) : it.temporary({ min: 1n, max: 1n });
    if (node.operator === '=') it.assign(value, operand);
    else it.operate(value, node, node.operator.slice(0, -1), it.valueOf(left), operand);
  };
  return [{ target, compute }];
}

/** After `m[m[0]] = 1`, `m[m[0]]` may be another entry. */
function mayMoveItself(program: Program, assignment: Node, target: Expression): boolean {
  if (target.type === 'MemberAccess') return !!mayChange(program, [assignment], target.expression);
  if (target.type !== 'IndexAccess') return false;
  return !!(mayChange(program, [assignment], target.base) ?? mayChangeKey(program, [assignment], target.index));
}
