// Which fixes of one pass may use the function's own locals. Each was judged without the others.
import type { flow, Node } from '../../src/toolkit.js';
import type { Proposal, Source } from './proposal.js';

export class Loans {
  /** The locals that some proposal would assign again or move. */
  private readonly changed: Set<Node>;
  private readonly purposes = new Map<Node, flow.ValueFlow | Proposal>();
  private readonly assigned = new Set<Node>();
  private readonly borrowed = new Set<Node>();

  constructor(proposals: readonly Proposal[]) {
    this.changed = new Set(proposals.flatMap(({ source }) => (source.kind === 'held' ? [] : (localOf(source) ?? []))));
  }

  allows(proposal: Proposal): boolean {
    const { source, borrowed = [] } = proposal;
    // If one fix puts `balances[id] = sum;` after a loop, no other may take `id` for dead and assign it.
    if (borrowed.some((local) => this.assigned.has(local))) return false;
    if (source.kind === 'reused' && this.borrowed.has(source.local)) return false;
    const local = localOf(source);
    const purpose = local && this.changed.has(local) ? this.purposes.get(local) : undefined;
    return !purpose || purpose === purposeOf(proposal);
  }

  grant(proposal: Proposal): void {
    const { source, borrowed = [] } = proposal;
    const local = localOf(source);
    if (local) this.purposes.set(local, purposeOf(proposal));
    if (source.kind === 'reused') this.assigned.add(source.local);
    for (const other of borrowed) this.borrowed.add(other);
  }
}

function localOf(source: Source): Node | undefined {
  return source.kind === 'held' ? source.holder.node : source.kind === 'reused' ? source.local : source.moved;
}

/** A local that a fix assigns again is not there for another value, and one that it moves for no other fix. */
function purposeOf(proposal: Proposal): flow.ValueFlow | Proposal {
  return proposal.source.kind === 'new' ? proposal : proposal.value;
}
