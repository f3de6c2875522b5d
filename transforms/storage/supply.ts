// A way in which one access to a value can supply it to later reads: held.ts, written.ts or hoisted.ts.
import { cost, effects, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Access, Compiler, Edit, Expression, Node, Program, Refusal } from '../../src/toolkit.js';
import type { VariableDeclaration } from '../../src/toolkit.js';
import { reusableAt, sourceAt } from './locals.js';
import type { Local, Site, Source } from './proposal.js';

export interface Supply {
  readonly origin: Access;
  readonly source: Source;
  /** The value is at hand from the offset `start`, which is at one side of this statement. */
  readonly statement: Node;
  readonly start: number;
  /** Whether the origin is a read that moves ahead of the statement. */
  readonly isHoisted: boolean;
  /** Whether it is set up only if the statement, a loop, has an iteration. */
  readonly isGuarded?: boolean;
  /** Why it cannot be set up at all. */
  readonly obstacle?: Refusal | undefined;
  covers(use: Access): boolean;
  obstacleAt(read: Expression): Refusal | undefined;
  /** The gas that it takes to set it up. */
  price(compiler: Compiler): number;
  /** The edits that set it up. They may replace some of the uses too. */
  edits(local: Local): Edit[];
}

/** solc warns about `x << y` if `y` has the wider type, and not about `x <<= y`. */
export function isShift(by: Access['by']): boolean {
  return by?.operator === '<<=';
}

export function isServable({ mode, by }: Access): boolean {
  // `x++` as a value has no short spelling in terms of a local.
  return mode !== 'write' && !isShift(by) && (by?.type !== 'UnaryOperation' || tree.isValueUnused(by));
}

export function obstacleToName(program: Program, local: VariableDeclaration, read: Node): Refusal | undefined {
  if (semantics.lookup(program, local.name, read)[0] !== local)
    return refusal('name', `\`${local.name}\` means something else here`);
  return cost.isInReach(program, local, read)
    ? undefined
    : refusal('stack', 'a local may lie too deep in the stack here');
}

/** What new and reused locals have in common. */
export function freshAt(
  site: Site,
  origin: Access,
  statement: Node,
  side: 'entry' | 'exit',
): Omit<Supply, 'price' | 'edits'> {
  const { program } = site;
  const value = site.flowOf(origin.node);
  const reused = reusableAt(program, value, statement, side);
  const lost = value.from(statement, side, reused);
  const start = side === 'entry' ? statement.start : statement.end;
  const isInReach = (read: Node): boolean => cost.isInReach(program, statement, read);
  return {
    origin,
    source: sourceAt(statement, side === 'entry' ? 'read' : 'written', reused),
    statement,
    start,
    isHoisted: side === 'entry',
    covers: (use) =>
      isServable(use) && use.node.start >= start && tree.contains(statement.parent ?? statement, use.node),
    obstacleAt: (read) =>
      lost(read) ??
      (side === 'exit' ? effects.mayShowUnusedBits(program, read) : undefined) ??
      (reused
        ? obstacleToName(program, reused, read)
        : isInReach(read)
          ? undefined
          : refusal('stack', 'a local may lie too deep in the stack here')),
  };
}
