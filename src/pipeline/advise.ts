// The advice of a run, with whatever its rules want measured.
import type { Job } from './job.js';
import { adviseOn, type Measured } from '../rewrite/advice.js';
import type { Rewritten } from '../rewrite/rewrite.js';
import type { Built } from '../verify/builder.js';

/** What verification has done, in a run that has any. */
export interface Compiled {
  readonly builds: readonly Built[];
  readonly mayExecute: boolean;
}

export async function advise(job: Job, outcome: Rewritten, compiled?: Compiled): Promise<ReturnType<typeof adviseOn>> {
  const { rules, rewriting } = job;
  const measured = compiled && rules.some(({ needs }) => needs) ? await measurements(job, outcome, compiled) : [];
  await rewriting.onProgress?.('looking for advice');
  return adviseOn(outcome.project, rules, measured, rewriting);
}

async function measurements(job: Job, outcome: Rewritten, { builds, mayExecute }: Compiled): Promise<Measured[]> {
  const [{ measure }, { withChanges }] = await Promise.all([
    import('../verify/measure.js'),
    import('../verify/snapshot.js'),
  ]);
  return measure(withChanges(outcome.project, outcome.changes), builds, {
    ...job.comparing,
    // A run for advice alone changes no file, so verification has compiled none.
    isThorough: mayExecute && job.rewriting.transforms.length === 0,
    hasTrial: mayExecute && job.rules.some(({ needs }) => needs === 'trial'),
  });
}
