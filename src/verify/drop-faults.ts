// Finds the fix behind a fault of the compile check, and drops it.
import type { AppliedFix, Outcome } from '../rewrite/outcome.js';
import { firstCulprit } from './bisect.js';
import type { Fault } from './check/index.js';
import type { Comparison, Result } from './comparison.js';
import { inHalves, type Job } from './jobs.js';
import { fixesUnder, otherThan, type Selection } from './selection.js';
import { withImporters } from './snapshot.js';

/** Does nothing if the fault went with a fix that was dropped earlier. */
export async function dropCauseOf(
  fault: Fault,
  found: Job,
  comparison: Comparison,
  selection: Selection<Outcome>,
): Promise<void> {
  const sameIn = async (job: Job, result: Result): Promise<Fault | undefined> => {
    const { checked } = await comparison.check([job], result, false);
    return checked.flatMap(({ faults }) => faults).find(({ key }) => key === fault.key);
  };
  const current = await selection.current();
  const shows = async (job: Job): Promise<boolean> => (await sameIn(job, current)) !== undefined;
  const job = await narrowest(found, fault, current, shows);
  const now = await sameIn(job, current);
  if (!now) return;

  const suspects = fixesUnder(current, job.roots).sort((a, b) => suspicion(a, now) - suspicion(b, now));
  const culprit = await firstCulprit(
    suspects,
    async (kept) => (await sameIn(job, await selection.without(otherThan(suspects, kept)))) !== undefined,
  );
  if (culprit) selection.drop(culprit, 'failed-verification', causeOf(now, job));
}

/** The fewest roots that show the fault, since each trial compiles them again. */
async function narrowest(
  found: Job,
  { place }: Fault,
  result: Result,
  shows: (job: Job) => Promise<boolean>,
): Promise<Job> {
  if (place && found.roots.includes(place.path) && (await shows({ ...found, roots: [place.path] }))) {
    return { ...found, roots: [place.path] };
  }
  const importers = place && withImporters(result.project, [place.path]);
  let job = { ...found, roots: found.roots.filter((root) => importers?.has(root) ?? true) } as Job;
  while (job.roots.length > 1) {
    const halves = inHalves(job);
    const half = halves[(await Promise.all(halves.map(shows))).indexOf(true)];
    if (!half) break;
    job = half;
  }
  return job;
}

/** Higher for a fix in the fault's file, and highest for one in its function. Reverts are many, and rarely to blame. */
function suspicion({ ranges, effect }: AppliedFix, { place }: Fault): number {
  const near = ranges.filter(({ path }) => path === place?.path);
  const isWithin = place && near.some(({ start, end }) => start <= place.end && place.start <= end);
  return (isWithin ? 4 : near.length > 0 ? 2 : 0) + (effect === 'revert-data' ? 0 : 1);
}

function causeOf({ kind, message, file }: Fault, job: Job): string {
  const solc = `solc ${job.after.compiler.version}`;
  if (kind === 'error') return `with this fix, ${solc} fails${file && ` on ${file}`}: ${message}`;
  return kind === 'warning'
    ? `with this fix, ${solc} has a new warning${file && ` on ${file}`}: ${message}`
    : `with this fix, ${message}`;
}
