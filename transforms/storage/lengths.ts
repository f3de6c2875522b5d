// Proposals of cache-array-length. The length that a loop's condition reads is its to cache, and no other transform's.
import { code, cost, edit, effects, flow, isRefusal, quote, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Callable, Compiler, Expression, Loop, MemberAccess, Node, Program, Refusal } from '../../src/toolkit.js';
import { declareBefore, reusableAt, sourceAt } from './locals.js';
import type { Proposal, Refused, Site, Source } from './proposal.js';

const owner = 'cache-array-length';

export function lengthsIn(program: Program, node: Node | null): MemberAccess[] {
  return (node ? tree.findAll(node, 'MemberAccess') : []).filter(
    ({ memberName, expression }) =>
      memberName === 'length' && semantics.isDynamicArray(semantics.typeOf(program, expression)),
  );
}

/** Whether an expression is a length, in a loop whose condition reads that length. */
export function isLoopLength(program: Program, node: Expression): boolean {
  if (node.type !== 'MemberAccess' || node.memberName !== 'length') return false;
  return tree
    .ancestors(node)
    .filter(tree.isLoop)
    .flatMap(({ condition }) => lengthsIn(program, condition))
    .some((length) => effects.isSameExpression(program, length, node));
}

export function* lengthProposals(site: Site, callable: Callable): Generator<Proposal | Refused> {
  const { program } = site;
  for (const loop of tree.findAll(callable, 'ForStatement', 'WhileStatement', 'DoWhileStatement')) {
    const reads = lengthsIn(program, loop.condition);
    for (const length of reads) {
      if (reads.find((other) => effects.isSameExpression(program, length, other)) !== length) continue;
      const proposal = proposalFor(site, loop, length);
      const obstacle = isRefusal(proposal) ? proposal : site.obstacleTo(proposal);
      yield obstacle ? { owner, at: length, refusal: obstacle } : (proposal as Proposal);
    }
  }
}

function proposalFor(site: Site, loop: Loop, length: MemberAccess): Proposal | Refusal {
  const { program } = site;
  const own = tree
    .findAll(length, 'Identifier')
    .find((name) => semantics.variableOf(program, name)?.parent?.parent === loop);
  if (own) return refusal('unsupported', `it depends on \`${own.name}\`, which the loop declares`);
  const varies = effects.mayChange(program, [], length);
  if (varies) return varies;

  const value = site.flowOf(length);
  const canUse = (local: Node, read: Node): boolean => cost.isInReach(program, local, read);
  const holder = value.holders.find(
    ({ name, node, lost }) =>
      !lost(length) && semantics.lookup(program, name, length)[0] === node && canUse(node, length),
  );
  const reused = holder ? undefined : reusableAt(program, value, loop, 'entry');
  const source: Source = holder ? { kind: 'held', holder } : sourceAt(loop, 'length', reused);
  const lost = holder?.lost ?? value.from(loop, 'entry', reused);
  const obstacle = lost(length) ?? (holder ? undefined : obstacleToHoist(program, loop, length));
  if (obstacle) return obstacle;

  const local = holder?.node ?? reused;
  const isServed = (read: MemberAccess): boolean =>
    effects.isSameExpression(program, read, length) &&
    effects.accessTo(read).mode === 'read' &&
    !lost(read) &&
    canUse(local ?? loop, read) &&
    (!local || semantics.lookup(program, holder?.name ?? reused?.name ?? '', read)[0] === local);
  const uses = lengthsIn(program, loop).filter((read) => read === length || isServed(read));
  return {
    owner,
    value,
    source,
    at: length,
    uses,
    saved: uses,
    formerly: formerOwnerOf(program, loop, length),
    gain: (compiler) =>
      lackOfSaving(program, loop, length, compiler) ??
      (holder ? 0 : gainOfHoist(program, loop, length, uses, compiler)),
    whenDearer: 'if the array is short or the stack is deep',
    message: (name) => `read ${quote(length)} once, as \`${name}\``,
    edits: ({ name, target }) => [
      ...(holder ? [] : [declareBefore(loop, code`${target} = ${length};`)]),
      ...uses.map((read) => edit.replace(read, name)),
    ],
  };
}

function obstacleToHoist(program: Program, loop: Loop, length: MemberAccess): Refusal | undefined {
  if (loop.parent?.type !== 'Block')
    return refusal('unsupported', 'the loop is the body of another statement and has no block to declare in');
  if (!flow.isAnticipatedIn(program, [length], loop)) return refusal('order', 'the condition does not always read it');
  return flow.canMoveBefore(program, length, loop)
    ? undefined
    : refusal('order', `${quote(length)} can revert, and would do so before code that now runs first`);
}

function lackOfSaving(
  program: Program,
  loop: Loop,
  length: MemberAccess,
  compiler: Compiler,
): Exclude<cost.Verdict, 'saves'> | undefined {
  const { viaIR, optimizer } = compiler;
  const location = semantics.locationOf(semantics.typeOf(program, length.expression));
  if (viaIR && optimizer && !(location === 'storage' && cost.reloadsOf(program, length, [length], compiler)(length)))
    return { even: 'the via-IR optimizer keeps the length by itself' };
  const isIndexed = tree
    .findAll(loop, 'IndexAccess')
    .some(({ base }) => effects.isSameExpression(program, base, length.expression));
  if (viaIR && optimizer && isIndexed) return { costs: 'via IR the condition and the bounds check share one read' };
  return location === 'calldata' && optimizer ? { costs: 'a calldata length is already on the stack' } : undefined;
}

function gainOfHoist(
  program: Program,
  loop: Loop,
  length: MemberAccess,
  uses: readonly Expression[],
  compiler: Compiler,
): number {
  const gas = cost.priceOfRead(program, length);
  const declaration = { at: loop, gas: -gas - cost.priceOfLocal(program, length, compiler) };
  return cost.worstCase(program, [
    declaration,
    ...cost.crowdingBy(program, loop, compiler),
    ...uses.map((at) => ({ at, gas })),
  ]);
}

/** The first release made these fixes under another id, by which comments and the bot may know them. */
function formerOwnerOf(program: Program, loop: Loop, length: MemberAccess): string | undefined {
  const isViaIR = semantics.compilersOf(program, loop.file).some(({ viaIR, optimizer }) => viaIR && optimizer);
  const isStored = semantics.locationOf(semantics.typeOf(program, length.expression)) === 'storage';
  return isStored && (isViaIR || loop.type === 'DoWhileStatement') ? 'cache-storage-reads' : undefined;
}
