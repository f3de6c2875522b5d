// Splits an offer into one commit for each transform.
import type { FixOptions } from '../pipeline/options.js';
import type { Outcome } from '../rewrite/outcome.js';
import type { Transform } from '../rewrite/transform.js';
import type { Checkout } from './checkout.js';
import { messageFor, type PlannedCommit } from './commits.js';
import type { Subsets } from './offer.js';

/**
 * Each commit compiles, so that the history can be bisected. A transform whose fixes do not compile without those of
 * a later one waits for it, and shares the last commit if nothing else helps.
 */
export async function seriesOf(
  offer: Outcome,
  subsets: Subsets,
  catalogue: readonly Transform[],
  checkout: Checkout,
  onProgress: FixOptions['onProgress'],
): Promise<PlannedCommit[]> {
  const commits: PlannedCommit[] = [];
  let made: Outcome['fixes'] = [];
  const add = ({ fixes, changes }: Outcome): void => {
    const known = new Set(made.map(({ id }) => id));
    const fresh = fixes.filter(({ id }) => !known.has(id));
    commits.push({ tree: checkout.treeWith(changes), message: messageFor(fresh, catalogue) });
    made = fixes;
  };

  const done = new Set<string>();
  const order = catalogue.map(({ id }) => id).filter((id) => offer.fixes.some((fix) => fix.transform === id));
  for (const id of [...order, ...order]) {
    if (done.has(id) || done.size === order.length - 1) continue;
    await onProgress?.(`compiling the commit for ${id}`);
    const outcome = await subsets.make(offer.fixes.filter(({ transform }) => transform === id || done.has(transform)));
    if (outcome.fixes.length <= made.length || !(await subsets.compiles(outcome))) continue;
    done.add(id);
    add(outcome);
  }
  add(offer);
  return commits;
}
