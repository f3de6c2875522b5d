// Finds which of some items bring a failure about.

/** Whether the failure shows with just these items. */
export type Trial<T> = (kept: readonly T[]) => Promise<boolean>;

/**
 * The item whose addition to those before it first brings the failure about, given that all together fail. The search
 * starts from the end, so that it is quick when the likeliest come last.
 */
export async function firstCulprit<T>(items: readonly T[], fails: Trial<T>): Promise<T | undefined> {
  let failing = items.length;
  let passing = 0;
  for (let step = 1; failing - passing > 1; step *= 2) {
    const count = Math.max(failing - step, (failing + passing) >> 1);
    if (await fails(items.slice(0, count))) failing = count;
    else passing = count;
  }
  return items[failing - 1];
}

/**
 * Items that were seen to fail together, with no others. This is for a trial that can miss a failure, where the item
 * that seems to bring it about may only have brought it to light.
 */
export async function failingSet<T>(items: readonly T[], fails: Trial<T>): Promise<T[]> {
  const found: T[] = [];
  for (let rest = items; ;) {
    const culprit = await firstCulprit(rest, (kept) => fails([...kept, ...found]));
    if (culprit === undefined) return found;
    found.unshift(culprit);
    rest = rest.slice(0, rest.indexOf(culprit));
    if (rest.length === 0 || (await fails(found))) return found;
  }
}
