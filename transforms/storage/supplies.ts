// The ways in which one access to a value can supply it to later reads.
import { ancestors, blockStatementOf, code, contains, cost, effects, endWithComments } from '../../src/toolkit.js';
import {
  findAll,
  flow,
  insert,
  insertAfter,
  integerValue,
  isHarmless,
  isLoop,
  isValueUnused,
} from '../../src/toolkit.js';
import { lookup, operand, piecesOf, quote, referencesTo, refusal, removeWithGap, replace } from '../../src/toolkit.js';
import { typeOf, typeOfVariable, variableOf, versionsOf } from '../../src/toolkit.js';
import type {
  Access,
  Compiler,
  Edit,
  Expression,
  Node,
  Program,
  Refusal,
  VariableDeclaration,
} from '../../src/toolkit.js';
import { obstacleToGlobal } from './globals.js';
import { guardFor } from './guards.js';
import { declareBefore, reusableAt, sourceAt } from './locals.js';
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

/** The nearest first. */
export function suppliesAt(site: Site, first: Access, accesses: readonly Access[]): Supply[] {
  const held = heldAt(site, first);
  if (first.mode !== 'read') return held.length > 0 ? held : writtenAt(site, first);
  const statements = ancestors(first.node).filter(({ parent }) => parent?.type === 'Block');
  // A key may be a local that the statement itself declares, as the header of a `for` does.
  const places = statements.filter((statement) => effects.isInScopeAt(site.program, first.node, statement));
  return [...held, ...places.flatMap((statement) => readBefore(site, first, statement, accesses))];
}

/** solc warns about `x << y` if `y` has the wider type, and not about `x <<= y`. */
function isShift(by: Access['by']): boolean {
  return by?.operator === '<<=';
}

function isServable({ mode, by }: Access): boolean {
  // `x++` as a value has no short spelling in terms of a local.
  return mode !== 'write' && !isShift(by) && (by?.type !== 'UnaryOperation' || isValueUnused(by));
}

function obstacleToName(program: Program, local: VariableDeclaration, read: Node): Refusal | undefined {
  if (lookup(program, local.name, read)[0] !== local)
    return refusal('name', `\`${local.name}\` means something else here`);
  return cost.isInReach(program, local, read)
    ? undefined
    : refusal('stack', 'a local may lie too deep in the stack here');
}

/** `T local = value;`, `local = value;`, `value = local;` or `value = msg.sender;`. */
function heldAt(site: Site, origin: Access): Supply[] {
  const { program } = site;
  const isOrigin = ({ node }: Access): boolean => node === origin.node;
  const holder = site.flowOf(origin.node).holders.find(({ origins }) => origins.some(isOrigin));
  const statement = ancestors(origin.node).find(({ type }) => type.endsWith('Statement'));
  if (!holder || !statement) return [];
  const { node: local, origins } = holder;
  const scope =
    local.type === 'VariableDeclaration' && local.parent?.type === 'VariableDeclarationStatement'
      ? local.parent.parent
      : null;
  const end = origins[origins.findIndex(isOrigin) + 1]?.node.start ?? Infinity;
  const isStored = origins.some(({ mode }) => mode !== 'read');
  const supply: Supply = {
    origin,
    source: { kind: 'held', holder },
    statement,
    start: statement.end,
    isHoisted: false,
    covers: (use) =>
      isServable(use) &&
      use.node.start >= statement.end &&
      use.node.start < end &&
      contains(scope ?? use.node, use.node),
    obstacleAt: (read) =>
      holder.lost(read) ??
      (local.type !== 'VariableDeclaration'
        ? obstacleToGlobal(program, local, read)
        : (obstacleToName(program, local, read) ?? (isStored ? effects.mayShowUnusedBits(program, read) : undefined))),
    price: () => 0,
    edits: () => [],
  };
  return [supply];
}

/** What new and reused locals have in common. */
function freshAt(site: Site, origin: Access, statement: Node, side: 'entry' | 'exit'): Omit<Supply, 'price' | 'edits'> {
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
    covers: (use) => isServable(use) && use.node.start >= start && contains(statement.parent ?? statement, use.node),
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

/** A statement that writes the value: it becomes the local's assignment, and the write follows it. */
function writtenAt(site: Site, origin: Access): Supply[] {
  const { program } = site;
  const { node, by } = origin;
  const statement = by?.parent;
  if (!by || statement?.type !== 'ExpressionStatement' || statement.parent?.type !== 'Block') return [];
  if (by.operator === 'delete' || isShift(by)) return [];
  if ((by.type === 'Assignment' ? by.left : by.subExpression) !== node) return [];
  if (effects.mayMove(program, [statement], node)) return [];
  const operator = by.type === 'Assignment' ? by.operator.slice(0, -1) : by.operator.charAt(0);
  if (by.type === 'Assignment') {
    // A local for a constant would look odd, and the constant itself may have another type.
    if (!operator && (by.right.type.endsWith('Literal') || integerValue(program, by.right) !== undefined)) return [];
    // In `x += f()` the call comes first, but in `x + f()` it need not.
    const isOrderFree = isHarmless(program, node) || isHarmless(program, by.right);
    if (operator && (!isOrderFree || effects.mayChange(program, [by.right], node))) return [];
  }
  // To turn `x++` into `++x` is for pre-increment.
  const isPrefix = by.type === 'UnaryOperation' && by.isPrefix;
  const edits = ({ name, target }: Local): Edit[] => {
    if (isPrefix) return [replace(by, code`${target} = ${by.operator}${node}`)];
    const store = insertAfter(statement, code`${node} = ${name};`);
    if (by.type === 'UnaryOperation') return [replace(by, code`${target} = ${node} ${operator} 1`), store];
    const head = { file: node.file, start: by.start, end: by.right.start };
    const step = target === name && !operator ? stepOfLocal(program, by.right, name) : undefined;
    if (step) return [replace({ ...head, end: step.right.start }, `${name} ${step.operator}= `), store];
    if (!operator) return [replace(head, `${target} = `), store];
    const [open, close] = piecesOf(operand(by.right, operator, 'right')).length > 1 ? ['(', ')'] : ['', ''];
    const closing = close ? [insert(node.file, by.right.end, close)] : [];
    return [replace(head, code`${target} = ${node} ${operator} ${open}`), ...closing, store];
  };
  // An update that is split finds its slot twice.
  const price = (compiler: Compiler): number =>
    cost.overheadOf(operator ? 'local' : 'assignment', compiler) +
    (operator && !isPrefix ? cost.priceOfAddress(program, node) : 0);
  const obstacle = isPrefix ? undefined : obstacleToParting(node, statement, WRITE_RULES);
  return [{ ...freshAt(site, origin, statement, 'exit'), obstacle, price, edits }];
}

/** `name + y`, which assigned to `name` is `name += y`. */
function stepOfLocal(
  program: Program,
  value: Expression,
  name: string,
): { operator: string; right: Expression } | undefined {
  if (value.type !== 'BinaryOperation' || !['+', '-', '*', '/'].includes(value.operator)) return undefined;
  const isOwn =
    value.left.type === 'Identifier' && value.left.name === name && typeOf(program, value.left)?.kind === 'integer';
  const local = variableOf(program, value.left);
  return isOwn && local && !effects.mayAssign(program, [value.right], local) ? value : undefined;
}

/** A read moves into a local before a statement: as it is, or if that is a loop also behind the loop's first test. */
function readBefore(site: Site, origin: Access, statement: Node, accesses: readonly Access[]): Supply[] {
  const { program } = site;
  const read = origin.node;
  const fresh = freshAt(site, origin, statement, 'entry');
  const served = accesses.filter((use) => fresh.covers(use) && !fresh.obstacleAt(use.node)).map(({ node }) => node);
  const isOwn = blockStatementOf(read) === statement || isLoop(statement);
  if (!served.includes(read) && !isOwn) return [];
  // Whether a loop that may have no iteration pays for the read is for the cost model to say.
  const wanted = served.includes(read) ? served : [read];
  if (!flow.isAnticipatedIn(program, wanted, statement, () => true, statement.parent ?? statement)) return [];
  const obstacle = obstacleToMove(program, read, statement);
  if (obstacle && !isOwn) return [];

  const moved = served.map(declaredWith).find((local) => local && canMoveUp(program, local, read, statement));
  const source = fresh.source.kind === 'new' && moved ? { ...fresh.source, moved } : fresh.source;
  const price = (compiler: Compiler): number => cost.priceOfRead(program, read) + cost.overheadOf('local', compiler);
  const declaration = source.kind === 'new' ? source.moved?.parent : undefined;
  const plain: Supply = {
    ...fresh,
    source,
    obstacle,
    price,
    edits: ({ target }) =>
      declaration
        ? [declareBefore(statement, declaration), removeWithGap(declaration)]
        : [declareBefore(statement, code`${target} = ${read};`)],
  };

  const inside = served.filter((use) => contains(statement, use));
  const mayGuard = isLoop(statement) && !cost.isEnteredOrAssumed(program, statement) && !obstacle;
  const isPlainRead = accesses.every(({ node, mode }) => mode === 'read' || !contains(statement, node));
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
  const hasFormula = findAll(read, 'IndexAccess').some(
    ({ index }) => findAll(index, 'FunctionCall', 'BinaryOperation').length > 0,
  );
  return hasFormula ? obstacleToParting(read, blockStatementOf(read) ?? statement) : undefined;
}

/** The rules of solhint and Slither that point at a write. Any other stays with the value, on the statement's line. */
const WRITE_RULES = /reentrancy|costly-loop|events-(access|maths)|write-after-write/;

/** For an expression that would leave the line of its statement. By default a directive for any rule counts. */
function obstacleToParting(node: Expression, statement: Node, rules = /./): Refusal | undefined {
  const { file } = node;
  const comments = [
    ...file.commentsBefore(statement),
    ...file.commentsIn({ start: node.end, end: file.lineEnd(node.end) }),
  ];
  const directive = comments.find(
    ({ text }) => /(solhint|slither|forge-lint)\W+disable/.test(text) && rules.test(text),
  );
  return (
    directive && refusal('comment', `it would part ${quote(node)} from the lint directive at ${file.cite(directive)}`)
  );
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
    file.commentsBefore(declaration).length > 0 || endWithComments(file, declaration) > declaration.end;
  const namesakes = findAll(block, 'VariableDeclaration').filter((other) => other.name === name);
  return (
    !hasComment &&
    referencesTo(program, local).every((use) => cost.isInReach(program, statement, use)) &&
    versionsOf(program, file).allFrom('0.5.0') &&
    flow.isSameType(typeOfVariable(program, local), typeOf(program, value)) &&
    namesakes.length === 1 &&
    file
      .tokensIn(block)
      .every(
        ({ text, start }) =>
          text !== name || (contains(declaration.parent ?? block, { start, end: start }) && start >= declaration.start),
      ) &&
    lookup(program, name, statement).length === 0 &&
    !effects.mayAssign(program, [block], local)
  );
}
