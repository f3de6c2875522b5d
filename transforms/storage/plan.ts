// One plan for each function: its proposals share its stack, its names and the gas that it may lose, best saving first.
// A proposal that no longer fits is offered as a fallback, which is made only if the chosen ones are all refused.
import { cost, effects, fix, memoized, skip, tree } from '../../src/toolkit.js';
import type { Callable, Finding, flow, Program } from '../../src/toolkit.js';
import { lengthProposals } from './lengths.js';
import { Loans } from './loans.js';
import { localFor, movesOverNamesake, type Declared } from './locals.js';
import type { Owner, Proposal, Refused } from './proposal.js';
import { readProposals } from './reads.js';
import { FunctionSite } from './site.js';
import { writeProposals } from './writes.js';

export function findingsOf(program: Program, callable: Callable, owner: Owner): Finding[] {
  return planOf(program, callable).flatMap((entry) => (entry.owner === owner ? entry.finding : []));
}

const planOf = memoized((program, callable: Callable): { owner: Owner; finding: Finding }[] => {
  const site = new FunctionSite(program, callable);
  const all = [
    ...lengthProposals(site, callable),
    ...(effects.mayRewriteIn(program, callable.file).includes(callable) ? writeProposals(site, callable) : []),
    ...(effects.mayRereadIn(program, callable.file).includes(callable) ? readProposals(site, callable) : []),
  ];
  const proposals = all.filter((item): item is Proposal => !('refusal' in item));
  const fixes = chosen(site, callable, proposals);
  return all.map((item) => ({
    owner: item.owner,
    finding: 'refusal' in item ? skipFor(item) : (fixes.get(item) as Finding),
  }));
});

function skipFor({ at, refusal, reason }: Refused): Finding {
  return reason ? skip(at, refusal.message, reason) : skip(at, refusal);
}

function chosen(site: FunctionSite, callable: Callable, proposals: readonly Proposal[]): Map<Proposal, Finding> {
  const { program } = site;
  const stack = new cost.StackBudget(program, callable);
  const gas = site.newGasBudget();
  const followers = followersAmong(proposals.filter((proposal) => !site.lackOfGain(proposal)));
  const declared: Declared[] = [];
  const loans = new Loans(proposals);

  const fixes = new Map<Proposal, Finding>();
  for (const proposal of bestFirst(site, proposals)) {
    const { source, at, formerly } = proposal;
    const [demands, noGain] = [site.demandsOf(proposal), site.lackOfGain(proposal)];
    const fits =
      !followers.has(proposal) &&
      !mayBeHoistedSoon(proposal, proposals) &&
      loans.allows(proposal) &&
      !movesOverNamesake(program, source, declared) &&
      demands.every((demand) => stack.allows(demand)) &&
      (!!noGain || gas.allows(proposal));
    const local = localFor(program, proposal, fits ? declared : []);
    if (fits) {
      for (const demand of demands) stack.grant(demand);
      if (!noGain) gas.grant(proposal);
      loans.grant(proposal);
      if (source.kind === 'new') declared.push({ name: local.name, source });
    }
    const turn = fits ? { plan: 'storage' } : { isFallback: true };
    const options = { noGain, formerly, claims: [callable], ...turn };
    fixes.set(proposal, fix(at, proposal.message(local.name), proposal.edits(local), options));
  }
  return fixes;
}

/** Once a loop's length is in a local, it may pay to hoist a write, and then no read of it in the loop needs a local. */
function mayBeHoistedSoon({ owner, value, at }: Proposal, all: readonly Proposal[]): boolean {
  const isAround = ({ source }: Proposal): boolean => source.kind !== 'held' && tree.contains(source.statement, at);
  const around = owner === 'cache-storage-reads' ? all.filter(isAround) : [];
  return (
    around.some((other) => other.owner === 'hoist-storage-writes' && other.value === value) &&
    around.some((other) => other.owner === 'cache-array-length')
  );
}

/** A saving in each iteration of a loop outweighs any that is made once. What does not pay comes last. */
function bestFirst(site: FunctionSite, proposals: readonly Proposal[]): Proposal[] {
  const worth = new Map(
    proposals.map((proposal) => {
      const { source, saved } = proposal;
      const block = source.kind === 'held' ? undefined : source.statement.parent;
      const repeated = saved.filter(
        (use) => block && tree.contains(block, use) && tree.loopsAround(block, use).length > 0,
      );
      const price = cost.priceOfRead(site.program, proposal.at);
      return [proposal, [Number(!site.lackOfGain(proposal)), price * repeated.length, price * saved.length]];
    }),
  );
  const compare = (a: Proposal, b: Proposal): number =>
    (worth.get(b) ?? []).map((part, index) => part - (worth.get(a)?.[index] ?? 0)).find(Boolean) ?? 0;
  return proposals.toSorted(compare);
}

/** One value gets one local. Those that would declare a second wait a pass, and then assign the first one again. */
function followersAmong(proposals: readonly Proposal[]): Set<Proposal> {
  const followers = new Set<Proposal>();
  const leaders = new Map<flow.ValueFlow, Declared['source'][]>();
  const declaring = proposals.flatMap((proposal) =>
    proposal.source.kind === 'new' ? { proposal, source: proposal.source } : [],
  );
  for (const { proposal, source } of declaring.sort((a, b) => a.source.statement.start - b.source.statement.start)) {
    const earlier = leaders.get(proposal.value) ?? [];
    if (earlier.some((leader) => tree.contains(leader.scope, source.statement))) followers.add(proposal);
    else leaders.set(proposal.value, [...earlier, source]);
  }
  return followers;
}
