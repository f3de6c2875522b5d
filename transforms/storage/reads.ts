// Proposals of cache-storage-reads: for each value, which of its reads are served from where.
import { effects, flow, tree } from '../../src/toolkit.js';
import type { Access, Callable, Node, Refusal } from '../../src/toolkit.js';
import { heldAt } from './held.js';
import { hoistedAt } from './hoisted.js';
import { isLoopLength } from './lengths.js';
import type { Proposal, Refused, Site } from './proposal.js';
import type { Supply } from './supply.js';
import { proposalFrom } from './uses.js';
import { writtenAt } from './written.js';

const owner = 'cache-storage-reads';

export function* readProposals(site: Site, { body }: Callable): Generator<Proposal | Refused> {
  const { program } = site;
  // Where a value and the struct that holds it could both get a local, the value saves more and goes first.
  for (const accesses of body ? [...effects.valuesIn(program, body), ...effects.entriesIn(program, body)] : []) {
    const own = accesses.filter(({ node, mode }) => mode !== 'read' || !isLoopLength(program, node));
    const [first, second] = own;
    if (first && body && (second || tree.loopsAround(body, first.node).length > 0))
      yield* new Selection(site, own).run();
  }
}

function suppliesAt(site: Site, first: Access, accesses: readonly Access[]): Supply[] {
  const held = heldAt(site, first);
  if (first.mode === 'read') return [...held, ...hoistedAt(site, first, accesses)];
  return held.length > 0 ? held : writtenAt(site, first);
}

/** Goes through the accesses to one value in order, and lets each that is not served yet serve later ones. */
class Selection {
  private readonly open: Set<Access>;
  private readonly left = new Map<Node, Refusal>();

  constructor(
    private readonly site: Site,
    private readonly accesses: readonly Access[],
  ) {
    this.open = new Set(accesses);
  }

  *run(): Generator<Proposal | Refused> {
    const idle: Access[] = [];
    for (const first of this.accesses) {
      // In `x += a; emit Sum(x);` the update supplies the new value even if its own read is served.
      const options = this.open.has(first) || first.mode === 'update' ? this.optionsAt(first) : [];
      const best = options.find((option) => !this.site.lackOfGain(option));
      if (best) yield this.take(first, best);
      else if (options.length > 0) idle.push(first);
    }
    // What does not pay is still offered, for `--ignore-gain`, but keeps no read from a fix that does.
    for (const first of idle) {
      const [best] = this.open.has(first) ? this.optionsAt(first) : [];
      if (best) yield this.take(first, best);
    }
    const said = new Set<string>();
    for (const [at, refusal] of this.left) {
      if (!said.has(refusal.message)) yield { owner, at, refusal };
      said.add(refusal.message);
    }
  }

  private take(first: Access, proposal: Proposal): Proposal {
    const served = new Set(proposal.uses);
    for (const access of this.open) if (access === first || served.has(access.node)) this.open.delete(access);
    for (const use of served) this.left.delete(use);
    return proposal;
  }

  /** The best first: that which saves most in each iteration of a loop, then most in all, then the nearest. */
  private optionsAt(first: Access): Proposal[] {
    const options = suppliesAt(this.site, first, this.accesses).flatMap((supply) => {
      const found = proposalFrom(this.site, supply, this.servedBy(supply, first));
      const obstacle = found && (supply.obstacle ?? this.site.obstacleTo(found));
      if (obstacle) this.left.set(found.at, obstacle);
      const block = supply.statement.parent ?? supply.statement;
      const repeated = found?.saved.filter((use) => tree.loopsAround(block, use).length > 0).length ?? 0;
      return found && !obstacle ? { found, repeated } : [];
    });
    return options
      .sort((a, b) => b.repeated - a.repeated || b.found.saved.length - a.found.saved.length)
      .map(({ found }) => found);
  }

  private servedBy(supply: Supply, first: Access): Access[] {
    // Nobody expects to hear that a read which follows `x = …` was left.
    const overwrite = this.accesses.find(({ node, mode }) => mode !== 'read' && node.start >= supply.start)?.node;
    const block = supply.statement.parent ?? supply.statement;
    const { holders } = this.site.flowOf(first.node);
    const origins = new Set(holders.flatMap((holder) => holder.origins.map(({ node }) => node)));
    const served: Access[] = [];
    let isReported = false;
    for (const use of this.open) {
      const { node } = use;
      if (!supply.covers(use)) continue;
      const obstacle = supply.obstacleAt(node);
      if (!obstacle) served.push(use);
      if (!obstacle || isReported || obstacle === flow.NOT_ESTABLISHED) continue;
      // A read that gives a local its value is the one that has to stay.
      if (origins.has(node)) continue;
      const outermost = tree.loopsAround(block, node).at(-1);
      if ((use === first && !outermost) || (overwrite && overwrite.start < (outermost?.end ?? node.start))) continue;
      this.left.set(node, obstacle);
      isReported = true;
    }
    return served;
  }
}
