import { advise } from './advise.js';
import { idsWith } from './catalogue.js';
import { prepare, type Job } from './job.js';
import type { FixOptions } from './options.js';
import { UsageError } from '../project/problem.js';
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
  const { write = false, verify, testCommand } = options;
  if (write && options.stdin) throw new UsageError('source from stdin cannot be written to a file');
  if (testCommand !== undefined && !verify) throw new UsageError('--test-command needs --verify');
  if (testCommand !== undefined && options.stdin) throw new UsageError('source from stdin cannot be tested');
  let job = await prepare(options);
  const unfinished = write ? finishInterrupted(job.project.leftovers, job.project.cwd) : [];
  if (write && job.project.leftovers.length > 0) job = await prepare(options);
  const report = await around(job, () => carryOut(job, options));
  return { ...report, errors: [...unfinished, ...report.errors] };
}

async function carryOut(job: Job, options: FixOptions): Promise<Report> {
  const { write = false, verify } = options;
  const { project, catalogue, rewriting } = job;
  const {
    result: planned,
    verification,
    builds,
  } = (verify ?? write)
    ? await (await import('./verified.js')).verifiedRewrite(job, options)
    : { result: await rewrite(project, rewriting), verification: null, builds: undefined };
  const { advice, warnings } = await advise(job, planned, builds && { builds, mayExecute: verify === true });
  const outcome = write ? commit(planned) : planned;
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
    written: write,
  };
}
