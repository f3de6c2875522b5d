// The value comes from a read that moves ahead of a statement.
import { code, cost, edit, effects, flow, quote, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Access, Compiler, Expression, Node, Program, Refusal, VariableDeclaration } from '../../src/toolkit.js';
import { guardFor } from './guards.js';
import { declareBefore } from './locals.js';
import type { Site } from './proposal.js';
import { obstacleToParting } from '../comments/directives.js';
import { freshAt, type Supply } from './supply.js';

/** For each statement around the read, the nearest first. */
export function hoistedAt(site: Site, first: Access, accesses: readonly Access[]): Supply[] {
  const statements = tree.ancestors(first.node).filter(({ parent }) => parent?.type === 'Block');
  // A key may be a local that the statement itself declares, as the header of a `for` does.
  const places = statements.filter((statement) => effects.isInScopeAt(site.program, first.node, statement));
  return places.flatMap((statement) => readBefore(site, first, statement, accesses));
}

/** A read moves into a local before a statement: as it is, or if that is a loop also behind the loop's first test. */
function readBefore(site: Site, origin: Access, statement: Node, accesses: readonly Access[]): Supply[] {
  const { program } = site;
  const read = origin.node;
  const fresh = freshAt(site, origin, statement, 'entry');
  const served = accesses.filter((use) => fresh.covers(use) && !fresh.obstacleAt(use.node)).map(({ node }) => node);
  const isOwn = tree.blockStatementOf(read) === statement || tree.isLoop(statement);
  if (!served.includes(read) && !isOwn) return [];
  // Whether a loop that may have no iteration pays for the read is for the cost model to say.
  const wanted = served.includes(read) ? served : [read];
  if (!flow.isAnticipatedIn(program, wanted, statement, () => true, statement.parent ?? statement)) return [];
  const obstacle = obstacleToMove(program, read, statement);
  if (obstacle && !isOwn) return [];

  const moved = served.map(declaredWith).find((local) => local && canMoveUp(program, local, read, statement));
  const source = fresh.source.kind === 'new' && moved ? { ...fresh.source, moved } : fresh.source;
  const price = (compiler: Compiler): number =>
    cost.priceOfRead(program, read) + cost.priceOfLocal(program, read, compiler);
  const declaration = source.kind === 'new' ? source.moved?.parent : undefined;
  const plain: Supply = {
    ...fresh,
    source,
    obstacle,
    price,
    edits: ({ target }) =>
      declaration
        ? [declareBefore(statement, declaration), edit.removeWithGap(declaration)]
        : [declareBefore(statement, code`${target} = ${read};`)],
  };

  const inside = served.filter((use) => tree.contains(statement, use));
  const mayGuard = tree.isLoop(statement) && !cost.isEnteredOrAssumed(program, statement) && !obstacle;
  const isPlainRead = accesses.every(({ node, mode }) => mode === 'read' || !tree.contains(statement, node));
  const guard = mayGuard && isPlainRead ? guardFor(program, statement, inside) : undefined;
  if (!guard || guard.needsValue || inside.length === 0) return [plain];
  const guarded: Supply = {
    ...fresh,
    source: fresh.source.kind === 'new' ? { ...fresh.source, scope: statement } : fresh.source,
    isGuarded: true,
    covers: ({ node }) => inside.includes(node),
    price: (compiler) => price(compiler) + guard.price(compiler),
    edits: ({ name, target }) => guard.edits(name, code`${target} = ${read};`),
  };
  return [plain, guarded];
}

function obstacleToMove(program: Program, read: Expression, statement: Node): Refusal | undefined {
  if (!flow.canMoveBefore(program, read, statement))
    return refusal('order', `${quote(read)} can revert, and would do so before code that now runs first`);
  // A linter may have been told to overlook a key such as `uint8(id)`, on that line only.
  const hasFormula = tree
    .findAll(read, 'IndexAccess')
    .some(({ index }) => tree.findAll(index, 'FunctionCall', 'BinaryOperation').length > 0);
  return hasFormula ? obstacleToParting(read, tree.blockStatementOf(read) ?? statement) : undefined;
}

/** The local of `T local = value;`, where that stands in a block. */
function declaredWith(value: Expression): VariableDeclaration | undefined {
  const { parent } = value;
  const isWhole = parent?.type === 'VariableDeclarationStatement' && parent.parent?.type === 'Block';
  return isWhole && parent.variables.length === 1 ? (parent.variables[0] ?? undefined) : undefined;
}

/** Whether the function's own `T local = value;` can move up to serve, which reads better than a second local. */
function canMoveUp(program: Program, local: VariableDeclaration, value: Expression, statement: Node): boolean {
  const [declaration, block] = [local.parent, statement.parent];
  if (!declaration || !block || declaration === statement) return false;
  const { file, name } = local;
  const hasComment =
    file.commentsBefore(declaration).length > 0 || edit.endWithComments(file, declaration) > declaration.end;
  const namesakes = tree.findAll(block, 'VariableDeclaration').filter((other) => other.name === name);
  return (
    !hasComment &&
    semantics.referencesTo(program, local).every((use) => cost.isInReach(program, statement, use)) &&
    semantics.versionsOf(program, file).allFrom('0.5.0') &&
    flow.isSameType(semantics.typeOfVariable(program, local), semantics.typeOf(program, value)) &&
    namesakes.length === 1 &&
    file
      .tokensIn(block)
      .every(
        ({ text, start }) =>
          text !== name ||
          (tree.contains(declaration.parent ?? block, { start, end: start }) && start >= declaration.start),
      ) &&
    semantics.lookup(program, name, statement).length === 0 &&
    !effects.mayAssign(program, [block], local)
  );
}
