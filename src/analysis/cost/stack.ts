// Room on the stack. Locals lie there, and code can reach only the top 16 slots.
import type { Callable, Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { ancestors, callableOf, closest, findAll, ofType } from '../../syntax/walk.js';
import { memoized, type Program } from '../program/program.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { isDynamicArray, type Type } from '../semantics/types.js';
import { frameOf, slotsOf, slotsTakenBy, sum, temporariesAt, type Frame, type Reach } from './frame.js';
import { spillsToMemory } from './spilling.js';

const REACH = 16;

/** What a fix asks of the stack: that `uses` can read or assign a local. */
export interface Demand {
  /** A local that exists, or the statement before which a new one is declared. */
  readonly local: Node;
  readonly uses: readonly Node[];
}

/** Code at offset `at` reaches `depth` slots down, to a local that is declared at offset `from`. */
interface Descent {
  readonly from: number;
  readonly at: number;
  depth: number;
}

/** The room in one function, which shrinks with each demand that is granted. */
export class StackBudget {
  private readonly frame: Frame;
  private readonly isUnlimited: boolean;
  private readonly descents: Descent[];
  /** The statements before which new locals go. */
  private readonly granted: Node[] = [];

  constructor(
    private readonly program: Program,
    private readonly callable: Callable,
  ) {
    this.frame = frameOf(program, callable);
    this.isUnlimited = spillsToMemory(program, callable);
    this.descents = this.frame.reaches.map(({ node, variable, depth }) => ({
      from: variable.start,
      at: node.start,
      depth,
    }));
  }

  /** Whether `use` can get at the local, whatever a new one does to the others. */
  reaches(local: Node, use: Node): boolean {
    return this.isUnlimited || this.descentTo(local, use).depth <= REACH;
  }

  allows({ local, uses }: Demand, slots = 1): boolean {
    const isNew = local.type !== 'VariableDeclaration';
    return (!isNew || this.hasRoomFrom(local, slots)) && uses.every((use) => this.reaches(local, use));
  }

  grant({ local, uses }: Demand): void {
    const descents = uses.map((use) => this.descentTo(local, use));
    if (local.type !== 'VariableDeclaration') {
      for (const descent of this.descents) if (this.liesBetween(local, descent)) descent.depth++;
      this.granted.push(local);
    }
    this.descents.push(...descents);
  }

  private hasRoomFrom(statement: Node, slots: number): boolean {
    const block = statement.parent && closest(statement.parent, 'Block');
    if (!block || this.isUnlimited) return !!block;
    // Whatever follows `_` sits on top of a modifier's locals, and cannot be seen from here.
    const placeholders = this.callable.type === 'ModifierDefinition' ? findAll(block, 'Identifier') : [];
    if (placeholders.some(({ name, start }) => name === '_' && start > statement.start)) return false;
    // Before 0.5.0 all locals stay until the function returns, which has to reach below them.
    if (this.frame.isHoisted && this.frame.heightAt(statement) + this.granted.length + slots > REACH) return false;
    return this.descents.every((descent) => descent.depth + slots <= REACH || !this.liesBetween(statement, descent));
  }

  /** Whether a new local before `statement` would lie between some code and the local that it reaches for. */
  private liesBetween(statement: Node, { from, at }: Omit<Descent, 'depth'>): boolean {
    const end = closest(statement.parent ?? statement, 'Block')?.end ?? Infinity;
    return this.frame.isHoisted || (from <= statement.start && statement.start <= at && at < end);
  }

  private descentTo(local: Node, use: Node): Descent {
    const { program, frame } = this;
    const span = { from: local.start, at: use.start };
    let depth = 1 + frame.heightAt(use) - frame.heightAt(local);
    if (local.type === 'VariableDeclaration') depth = frame.heightAt(use) - frame.baseOf(local);
    else if (frame.isHoisted) {
      const later = findAll(this.callable, 'VariableDeclaration').filter(({ start }) => start >= local.start);
      depth = 1 + slotsTakenBy(program, later);
    }
    const planned = this.granted.filter((statement) => this.liesBetween(statement, span)).length;
    // One more for the operand that `x += y` gains when it is spelled out.
    return { ...span, depth: depth + planned + temporariesAt(program, use) + 1 };
  }
}

/** The room in a function as it stands. Nothing is granted on it. */
export const stackOf = memoized(
  (program, callable: Callable): Pick<StackBudget, 'allows' | 'reaches'> => new StackBudget(program, callable),
);

/** Whether `extra` more slots can lie on the stack from `statement` to the end of its block. */
export function hasRoomFrom(program: Program, statement: Node, extra = 1): boolean {
  const callable = callableOf(statement);
  return !!callable && stackOf(program, callable).allows({ local: statement, uses: [] }, extra);
}

/** Whether `use` could read or assign a local: one that exists, or a new one declared just before a statement. */
export function isInReach(program: Program, local: Node, use: Node): boolean {
  const callable = callableOf(use);
  return !!callable && stackOf(program, callable).reaches(local, use);
}

/** Whether a statement at the very end of `body` could still update `variable`. */
export function canUpdateAtEnd(program: Program, body: Node, variable: VariableDeclaration): boolean {
  const callable = callableOf(body);
  if (!callable || spillsToMemory(program, callable)) return !!callable;
  const frame = frameOf(program, callable);
  return frame.heightAtEnd(body) - frame.baseOf(variable) + 2 <= REACH;
}

// The ABI coder's own functions hold the values that they are given, and need the rest of the reach for themselves.
const CODER_REACH = 10;

/**
 * Whether a function still compiles with the `moved` variables in calldata, where a dynamic array takes a second slot.
 * `passed` are the expressions that hand such an array on whole.
 */
export function hasRoomForCalldata(
  program: Program,
  callable: Callable,
  moved: readonly VariableDeclaration[],
  passed: readonly Expression[],
): boolean {
  if (spillsToMemory(program, callable)) return true;
  const isDynamic = (type: Type | undefined): boolean => isDynamicArray(type) || type?.kind === 'string';
  const wide = moved.filter((variable) => isDynamic(typeOfVariable(program, variable)));
  const slots = (variables: VariableDeclaration[]): number =>
    sum(variables.map((variable) => slotsOf(typeOfVariable(program, variable)) + Number(wide.includes(variable))));
  const { parameters, returnParameters } = callable;
  if (parameters.some((parameter) => wide.includes(parameter))) {
    const isDecoded = callable.type === 'FunctionDefinition' && !['internal', 'private'].includes(callable.visibility);
    if (slots([...parameters, ...returnParameters]) > REACH || (isDecoded && slots(parameters) > CODER_REACH))
      return false;
  }
  const held = passed.filter((node) => isDynamic(typeOf(program, node)));
  const isEncodable = held.every(({ parent }) => {
    if (parent?.type !== 'FunctionCall' && parent?.type !== 'TupleExpression') return true;
    const values = parent.type === 'FunctionCall' ? parent.arguments : parent.components.flatMap((part) => part ?? []);
    return sum(values.map((value) => slotsOf(typeOf(program, value)) + Number(held.includes(value)))) <= CODER_REACH;
  });
  const frame = frameOf(program, callable);
  const fits = ({ node, variable, depth }: Reach): boolean => {
    const around = ancestors(node);
    const isAbove = (local: VariableDeclaration): boolean =>
      frame.baseOf(variable) <= frame.baseOf(local) && frame.baseOf(local) < frame.heightAt(node);
    const extra =
      wide.filter((local) => callableOf(local) === callable && isAbove(local)).length +
      held.filter((other) => other !== node && other.parent && around.includes(other.parent)).length +
      ofType(around, 'IndexAccess').filter(({ base }) => base.end <= node.start).length;
    return extra === 0 || depth + extra <= REACH;
  };
  return isEncodable && frame.reaches.every(fits);
}
