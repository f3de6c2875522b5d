// Finds the fix behind a fault of the compile check, and drops it.
import type { AppliedFix, Outcome } from '../rewrite/outcome.js';
import { isLocal, ofType } from '../syntax/walk.js';
import { firstCulprit } from './bisect.js';
import type { Fault } from './check/index.js';
import type { FileRange, Result } from './result.js';
import type { Comparison } from './comparison.js';
import { STACK_TOO_DEEP } from './compile/output.js';
import { inHalves, type Job } from './jobs.js';
import { fixesUnder, otherThan, type Fixed, type Selection } from './selection.js';
import { withImporters } from './snapshot.js';

/**
 * Where solc names the function whose stack is too deep, no search is needed: the fixes there that are likeliest to
 * deepen it go, and the next check shows whether that was enough. Tells whether there were any.
 */
export function dropAtStackError(fault: Fault, job: Job, checked: Fixed, selection: Selection<Outcome>): boolean {
  const { place, message } = fault;
  if (message !== STACK_TOO_DEEP || !place) return false;
  const there = checked.outcome.fixes.filter((fix) => editsWithin(fix, place));
  const culprits = [
    there.filter((fix) => declaresVariable(fix, checked)),
    there.filter(({ effect }) => effect !== 'revert-data'),
    there,
  ].find(({ length }) => length > 0);
  const subject =
    culprits && culprits.length > 1 ? `this fix and ${culprits.length - 1} more in its function` : undefined;
  for (const fix of culprits ?? []) selection.drop(fix, 'failed-verification', causeOf(fault, job, subject));
  return culprits !== undefined;
}

function editsWithin({ ranges }: AppliedFix, place: FileRange): boolean {
  return ranges.some(({ path, start, end }) => path === place.path && start < place.end && place.start < end);
}

/** Whether a fix adds a local, or changes what a parameter or a local takes on the stack. */
function declaresVariable({ ranges }: AppliedFix, { project }: Fixed): boolean {
  return ranges.some(({ path, start, end }) =>
    ofType(project.sources.get(path)?.file?.nodesAt({ start, end }) ?? [], 'VariableDeclaration').some(
      (variable) => isLocal(variable) && start < variable.end && variable.start < end,
    ),
  );
}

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

  const suspects = fixesUnder(current, job.roots).sort(
    (a, b) => suspicion(a, now, current) - suspicion(b, now, current),
  );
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
function suspicion(fix: AppliedFix, { place, message }: Fault, current: Fixed): number {
  const isNear = fix.ranges.some(({ path }) => path === place?.path);
  const nearness = place && editsWithin(fix, place) ? 4 : isNear ? 2 : 0;
  const deepens = message === STACK_TOO_DEEP && declaresVariable(fix, current);
  return nearness + (deepens ? 8 : 0) + (fix.effect === 'revert-data' ? 0 : 1);
}

function causeOf({ kind, message, file }: Fault, { after, pipeline }: Job, subject = 'this fix'): string {
  const solc = `solc ${after.compiler.version}`;
  const where = `${file && ` on ${file}`}${pipeline ? ` with ${pipeline}` : ''}`;
  if (kind === 'error') return `with ${subject}, ${solc} fails${where}: ${message}`;
  if (kind === 'warning') return `with ${subject}, ${solc} has a new warning${where}: ${message}`;
  return `with ${subject}${pipeline ? ` and ${pipeline}` : ''}, ${message}`;
}
