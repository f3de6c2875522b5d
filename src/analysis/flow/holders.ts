// Is this value available here, and in which local?
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { isLocal, unwrap } from '../../syntax/walk.js';
import { mayAssign, mayChange } from '../effects/effects.js';
import { mayMove, mayOutdate, type Access } from '../effects/storage-accesses.js';
import type { Program } from '../program/program.js';
import { quote } from '../semantics/causes.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { within } from '../semantics/refusals.js';
import { locationOf, typeKey, type Type } from '../semantics/types.js';
import { availability, killerOf, type Availability, type Killer } from './availability.js';
import { regionAround } from './graph.js';
import { graphOf } from './graphs.js';

/** A local, or a global such as `msg.sender`, that the function makes equal to a value. */
export interface Holder {
  readonly name: string;
  /** The local's declaration, or an expression for the global. */
  readonly node: VariableDeclaration | Expression;
  /** The accesses to the value in `T local = value;`, `local = value;` and `value = local;`. */
  readonly origins: readonly Access[];
  /** For the accesses to the value, and the statements around them. */
  readonly lost: Availability;
}

/** Where the value of one expression is at hand in a function. */
export class ValueFlow {
  readonly holders: readonly Holder[];
  private readonly killer: Killer;

  /** `accesses` are all those to `value` in the function. */
  constructor(
    private readonly program: Program,
    readonly value: Expression,
    readonly accesses: readonly Access[],
  ) {
    this.killer = killerOf(program, [value], (code) =>
      within(`${quote(value)} may have changed`, mayOutdate(program, code, value)),
    );
    const copies = accesses.flatMap((access) => copyAt(program, access) ?? []);
    const keyOf = ({ node, name }: Copy): unknown => (node.type === 'VariableDeclaration' ? node : name);
    const firsts = [...new Map(copies.toReversed().map((copy) => [keyOf(copy), copy])).values()];
    this.holders = firsts
      .sort((a, b) => a.statement.start - b.statement.start)
      .map((first) =>
        this.holder(
          first,
          copies.filter((copy) => keyOf(copy) === keyOf(first)),
        ),
      );
  }

  /** For a local that would be given the value at the start or at the end of a statement. */
  from(statement: Node, side: 'entry' | 'exit', local?: VariableDeclaration): Availability {
    return this.after([statement], side, local);
  }

  private holder({ name, node }: Copy, copies: readonly Copy[]): Holder {
    const local = node.type === 'VariableDeclaration' ? node : undefined;
    let lost: Availability | undefined;
    const statements = copies.map(({ statement }) => statement);
    const origins = copies.map(({ access }) => access);
    return { name, node, origins, lost: (at) => (lost ??= this.after(statements, 'exit', local))(at) };
  }

  private after(statements: readonly Node[], side: 'entry' | 'exit', local?: VariableDeclaration): Availability {
    const { program, killer } = this;
    const graph = graphOf(program, this.value);
    const origins = statements.flatMap((statement) => graph.regions.get(statement)?.[side] ?? []);
    const region = regionAround(graph, [
      ...statements,
      ...this.accesses.map(({ node }) => node).filter(({ start }) => start >= (statements[0]?.start ?? 0)),
    ]);
    if (!local) return availability(graph, origins, killer, region);
    const own = killerOf(program, [local], (code) =>
      within(`\`${local.name}\` may no longer hold it`, mayAssign(program, code, local)),
    );
    const either: Killer = {
      at: (vertex) => killer.at(vertex) ?? own.at(vertex),
      in: (code) => killer.in(code) ?? own.in(code),
    };
    return availability(graph, origins, either, region);
  }
}

interface Copy extends Pick<Holder, 'name' | 'node'> {
  readonly access: Access;
  readonly statement: Node;
}

function copyAt(program: Program, access: Access): Copy | undefined {
  const { node: value } = access;
  const { parent } = value;
  let other: Expression | VariableDeclaration | null | undefined;
  if (parent?.type === 'VariableDeclarationStatement' && parent.variables.length === 1) [other] = parent.variables;
  else if (parent?.type === 'Assignment' && parent.operator === '=' && parent.parent?.type === 'ExpressionStatement')
    other = parent.left === value ? unwrap(parent.right) : parent.left.type === 'Identifier' ? parent.left : null;
  const statement = parent?.type === 'Assignment' ? parent.parent : parent;
  if (!other || !statement || mayMove(program, [statement], value)) return undefined;

  const local = other.type === 'VariableDeclaration' ? other : variableOf(program, other);
  const type = typeOf(program, value);
  if (local) {
    // Before 0.5.0 a local can be used ahead of its declaration, which then assigns it.
    const fits = isLocal(local) && local.start < statement.end && isSameType(typeOfVariable(program, local), type);
    return fits ? { name: local.name, node: local, access, statement } : undefined;
  }
  if (other.type !== 'MemberAccess' || typeOf(program, other.expression)?.kind !== 'global') return undefined;
  const fits = isSameType(typeOf(program, other), type) && !mayChange(program, [], other);
  return fits ? { name: other.file.textOf(other), node: other, access, statement } : undefined;
}

export function isSameType(a: Type | undefined, b: Type | undefined): boolean {
  return typeKey(a) === typeKey(b) && locationOf(a) === locationOf(b);
}
