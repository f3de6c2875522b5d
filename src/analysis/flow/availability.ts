// A fact, such as "this local holds that value", is available at a point if every path to there has established it,
// and none has since run code that may undo it.
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { findAll } from '../../syntax/walk.js';
import { actionsOf } from '../effects/actions.js';
import { memoized, type Program } from '../program/program.js';
import { blame } from '../semantics/causes.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { variableOf } from '../semantics/references.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { locationOf } from '../semantics/types.js';
import { operandsBeside, verticesOf, type Graph, type Region, type Vertex } from './graph.js';
import { solve } from './solver.js';

/** What may undo a fact. */
export interface Killer {
  /** Why a fact may not survive the code of a vertex. */
  at(vertex: Vertex): Refusal | undefined;
  /** The same for some operands. It is asked only where `at` has found something in their vertex. */
  in(code: readonly Node[]): Refusal | undefined;
}

/** Stands for the refusal where some path has never established the fact. */
export const NOT_ESTABLISHED = refusal('order', 'some path gets here without it');

/** Why the fact may not hold as an expression is evaluated, or as a statement starts. */
export type Availability = (node: Node) => Refusal | undefined;

/** The fact is established once any of `origins` has run. With a `region`, it is known there alone. */
export function availability(graph: Graph, origins: readonly Vertex[], killer: Killer, region?: Region): Availability {
  const established = new Set(origins);
  const solution = solve<Refusal | 'holds'>(graph, {
    starts: [[region?.entry ?? graph.entry, NOT_ESTABLISHED]],
    region,
    transfer: (vertex, state) =>
      established.has(vertex) ? 'holds' : state === 'holds' ? (killer.at(vertex) ?? state) : state,
    join: (known, arriving) => (known === 'holds' || arriving === NOT_ESTABLISHED ? arriving : known),
  });
  return (node) => {
    const entry = graph.regions.get(node)?.entry;
    if (entry) {
      const state = solution.outOf(entry) ?? NOT_ESTABLISHED;
      return state === 'holds' ? undefined : state;
    }
    const vertices = verticesOf(graph, node);
    const states = vertices.flatMap((vertex) => solution.into(vertex) ?? []);
    const lost = states.length === 0 ? NOT_ESTABLISHED : states.find((state) => state !== 'holds');
    const [first] = vertices;
    return lost ?? (first && killer.at(first) && killer.in(operandsBeside(node, first.node)));
  };
}

/** Makes a `Killer` for a fact about some expressions and locals, from a question about code such as `mayChange`. */
export function killerOf(
  program: Program,
  subjects: readonly (Expression | VariableDeclaration)[],
  mayUndo: (code: readonly Node[]) => Refusal | undefined,
): Killer {
  const variables = subjects.flatMap((subject) =>
    subject.type === 'VariableDeclaration'
      ? subject
      : findAll(subject, 'Identifier', 'MemberAccess').flatMap((name) => variableOf(program, name) ?? []),
  );
  const hasAlias = variables.some(
    (variable) => variable.parent?.type !== 'ContractDefinition' && locationOf(typeOfVariable(program, variable)),
  );
  const known = new Map<Vertex, Refusal | undefined>();
  const judge = (vertex: Vertex): Refusal | undefined => {
    const declared = vertex.declares?.find((variable) => variables.includes(variable));
    if (declared) return blame('write', { node: declared, via: declared }, 'is declared anew');
    const written = variablesWrittenAt(program, vertex);
    const isApart = written && (written.size === 0 || (!hasAlias && !variables.some((it) => written.has(it))));
    return isApart ? undefined : mayUndo(vertex.code);
  };
  return {
    at(vertex) {
      if (vertex.code.length === 0 && !vertex.declares) return undefined;
      if (!known.has(vertex)) known.set(vertex, judge(vertex));
      return known.get(vertex);
    },
    in: mayUndo,
  };
}

/**
 * The locals and state variables that a vertex assigns, if it does nothing else. Most vertices are of that kind, and
 * need no closer look for a fact about other variables.
 */
const variablesWrittenAt = memoized((program, { code }: Vertex): Set<VariableDeclaration> | undefined => {
  const written = new Set<VariableDeclaration>();
  for (const action of code.flatMap((node) => actionsOf(program, node))) {
    if (action.kind === 'writes-local') written.add(action.variable);
    else if (action.kind === 'writes-storage' && action.place.root.kind === 'state')
      written.add(action.place.root.variable);
    // Before 0.5.0 a constant could be any expression.
    else if (action.kind !== 'uses' || !versionsOf(program, action.variable.file).allFrom('0.5.0')) return undefined;
  }
  return written;
});
