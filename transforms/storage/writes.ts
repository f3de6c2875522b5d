// Proposals of hoist-storage-writes: a loop works on a local, which is stored once it has ended.
import {
  code,
  cost,
  edit,
  effects,
  flow,
  isRefusal,
  quote,
  refusal,
  semantics,
  tree,
  within,
} from '../../src/toolkit.js';
import type { Access, Callable, Compiler, Edit, Expression, Loop, Program, Refusal } from '../../src/toolkit.js';
import { guardFor, type Guard } from './guards.js';
import { declareBefore, reusableAt, sourceAt } from './locals.js';
import type { Local, Proposal, Refused, Site } from './proposal.js';

const owner = 'hoist-storage-writes';
const MAY_NOT_WRITE = refusal('other', 'the loop may end without writing it, and would then cost more');

export function* writeProposals(site: Site, callable: Callable): Generator<Proposal | Refused> {
  const { program } = site;
  const hoisted = new Set<Expression>();
  for (const loop of tree.findAll(callable, 'ForStatement', 'WhileStatement', 'DoWhileStatement')) {
    for (const accesses of effects.valuesIn(program, loop)) {
      // An update in an inner loop is that loop's to hoist.
      const at = accesses.find(({ mode, node }) => mode !== 'read' && tree.loopsAround(loop, node)[0] === loop)?.node;
      if (!at || hoisted.has(at) || !effects.isInScopeAt(program, at, loop)) continue;
      if (effects.mayMove(program, [loop], at) || accesses.every(({ mode }) => mode === 'write')) continue;
      if (!flow.canComplete(program, loop)) continue;
      const proposal = obstacleTo(program, loop, at, accesses) ?? proposalFor(site, loop, at, accesses);
      const obstacle = isRefusal(proposal) ? proposal : site.obstacleTo(proposal);
      if (obstacle) yield { owner, at, refusal: obstacle, ...(obstacle === MAY_NOT_WRITE && { reason: 'no-gain' }) };
      if (obstacle || isRefusal(proposal)) continue;
      if (!site.lackOfGain(proposal)) for (const { node } of accesses) hoisted.add(node);
      yield proposal;
    }
  }
}

function obstacleTo(program: Program, loop: Loop, value: Expression, accesses: readonly Access[]): Refusal | undefined {
  const nodes = accesses.map(({ node }) => node);
  if (value.type === 'MemberAccess' && !semantics.variableOf(program, value))
    return refusal('unsupported', 'each write of it resizes the array');
  if (!flow.isSafeBefore(program, value, loop))
    return refusal('order', `${quote(value)} can revert, and would do so even if the loop has no iteration`);
  const observer =
    effects.mayObserve(program, loop, nodes) ??
    nodes.map((node) => effects.mayShowUnusedBits(program, node)).find(Boolean);
  if (observer) return within(`${quote(value)} must be written in each iteration`, observer);
  return loop.parent?.type === 'Block'
    ? undefined
    : refusal('unsupported', 'the loop is the body of another statement and has no block to declare in');
}

function proposalFor(site: Site, loop: Loop, at: Expression, accesses: readonly Access[]): Proposal | Refusal {
  const { program } = site;
  const uses = accesses.map(({ node }) => node);
  const writes = accesses.flatMap(({ by }) => by ?? []);
  // Nothing is assumed here: a write that the loop would not have made fails in a static call.
  const isWritten = (entered?: Loop): boolean =>
    flow.isAnticipatedIn(program, writes, loop, (next) => next === entered || flow.isEntered(program, next));
  const isSure = isWritten();
  const guard = !isSure && isWritten(loop) ? guardFor(program, loop, uses) : undefined;
  if (!isSure && !guard) return MAY_NOT_WRITE;

  const value = site.flowOf(at);
  const spare = reusableAt(program, value, loop, 'entry');
  const reused = spare && !semantics.tokenTextsOf(loop).includes(spare.name) ? spare : undefined;
  const holder = value.holders.find(
    ({ name, node, origins, lost }) =>
      origins.every(({ mode }) => mode === 'read' || node === reused) &&
      !lost(loop) &&
      semantics.lookup(program, name, loop)[0] === node &&
      cost.isInReach(program, node, loop),
  );
  const source = sourceAt(loop, 'written', reused);
  const edits = ({ name, target }: Local): Edit[] => {
    const [load, store] = [code`${target} = ${holder?.name ?? at};`, code`${at} = ${name};`];
    const isLoaded = holder?.name === name;
    if (guard) return guard.edits(name, isLoaded ? undefined : load, store);
    return [
      ...(isLoaded ? [] : [declareBefore(loop, load)]),
      ...uses.map((use) => edit.replace(use, name)),
      edit.insertAfter(loop, store),
    ];
  };
  return {
    owner,
    value,
    source: source.kind === 'new' && guard && !guard.needsValue ? { ...source, scope: loop } : source,
    at,
    uses,
    saved: uses,
    // The load reads the holder, and the store after the loop reads the keys.
    borrowed: [
      holder?.node,
      ...tree.findAll(at, 'Identifier').map((key) => semantics.variableOf(program, key)),
    ].flatMap((node) => (node?.type === 'VariableDeclaration' && tree.isLocal(node) ? node : [])),
    gain: (compiler) => gainOf(program, loop, accesses, { guard, isHeld: !!holder }, compiler),
    whenDearer: 'if the loop has a single iteration',
    message: (name) => `update \`${name}\` in the loop, and write ${quote(at)} once`,
    edits,
  };
}

function gainOf(
  program: Program,
  loop: Loop,
  accesses: readonly Access[],
  { guard, isHeld }: { readonly guard: Guard | undefined; readonly isHeld: boolean },
  compiler: Compiler,
): number {
  const [{ node: value }] = accesses as [Access];
  // A store to a slot that is written already costs as much as a warm read.
  const price = cost.priceOfRead(program, value);
  const isReload = cost.reloadsOf(
    program,
    value,
    accesses.map(({ node, by }) => by ?? node),
    compiler,
  );
  const firstRead = accesses.find(({ mode }) => mode !== 'write')?.node;
  const savings = accesses.map(({ node, mode, by }) => {
    const isRead = mode !== 'write' && (node === firstRead || isReload(by ?? node));
    return { at: node, gas: mode === 'read' ? Number(isRead) * price : price + Number(isRead) * cost.WARM_READ };
  });
  const isPlain = loop.type !== 'DoWhileStatement' && flow.firstTestOf(program, loop)?.operator === '<';
  const overhead = cost.overheadOf('writeBack', compiler) + (isPlain ? 0 : cost.overheadOf('carry', compiler));
  const fixed = (isHeld ? 0 : price) + price + overhead + (guard?.price(compiler) ?? 0);
  const isEntered = (next: Loop): boolean => next === loop || cost.isEnteredOrAssumed(program, next);
  const entering = cost.worstCase(
    program,
    [{ at: loop, gas: -fixed }, ...cost.crowdingBy(program, loop, compiler), ...savings],
    isEntered,
  );
  return guard?.needsValue ? Math.min(entering, -cost.overheadOf('local', compiler)) : entering;
}
