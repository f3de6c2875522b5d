import { advise } from './advise.js';
import { idsWith } from './catalogue.js';
import { jobFor, type Job } from './job.js';
import type { FixOptions } from './options.js';
import { settle, type Settings } from './settings.js';
import { finishInterrupted } from '../project/write.js';
import { rememberedDiff } from '../report/diff.js';
import type { Report } from '../report/report.js';
import { commit } from '../rewrite/commit.js';
import { rewrite } from '../rewrite/rewrite.js';
import { warningsAbout } from './warnings.js';

/** What goes round the work on a project that has been read. */
export type Around = (job: Job, work: () => Promise<Report>) => Promise<Report>;

/** A whole run, from reading the project to writing it. */
export async function run(options: FixOptions, around: Around = (_, work) => work()): Promise<Report> {
  const settings = await settle(options);
  const { writes } = settings;
  let job = await jobFor(settings);
  const unfinished = writes ? finishInterrupted(job.project.leftovers, job.project.cwd) : [];
  if (writes && job.project.leftovers.length > 0) job = await jobFor(settings);
  const report = await around(job, () => carryOut(job, settings));
  return { ...report, errors: [...unfinished, ...report.errors] };
}

async function carryOut(
  { project, catalogue, rules, rewriting, verifying }: Job,
  { verifies, writes }: Pick<Settings, 'verifies' | 'writes'>,
): Promise<Report> {
  const {
    result: planned,
    verification,
    builds,
  } = verifies
    ? await (await import('./verified.js')).verifiedRewrite(project, rewriting, verifying)
    : { result: await rewrite(project, rewriting), verification: null, builds: undefined };
  const compiled = builds && { builds, comparing: verifying.comparing, mayExecute: verifying.execute };
  const { advice, warnings } = await advise(planned, rules, rewriting, compiled);
  const outcome = writes ? commit(planned) : planned;
  const { fixes, skipped, errors, changes } = outcome;
  return {
    version: 1,
    fixes,
    skipped,
    advice,
    errors,
    warnings: [...warningsAbout(outcome, idsWith(catalogue)), ...warnings],
    passedOver: project.passedOver,
    diff: changes.map(rememberedDiff).join(''),
    verification,
    changes,
    filesSearched: [...outcome.project.sources.values()].filter(({ isTarget, file }) => isTarget && file).length,
    written: writes,
  };
}
