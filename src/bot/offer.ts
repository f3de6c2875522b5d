// The fixes that the bot may offer: those that passed verification and that nobody has turned down.
import { idsWith } from '../pipeline/catalogue.js';
import type { Job } from '../pipeline/job.js';
import { UsageError, type Problem } from '../project/problem.js';
import type { Project } from '../project/project.js';
import type { AppliedFix, Outcome, Rejection } from '../rewrite/outcome.js';
import { rewrite, type RewriteOptions, type Rewritten } from '../rewrite/rewrite.js';
import { verifiedRewrite } from '../pipeline/verified.js';
import { Comparison, type CompareOptions } from '../verify/comparison.js';
import { inParts } from '../verify/jobs.js';
import { withChanges } from '../verify/snapshot.js';
import type { Verification } from '../verify/verification.js';
import { warningsAbout } from '../pipeline/warnings.js';
import type { Checkout } from './checkout.js';

export interface Offer extends Rewritten {
  readonly verification: Verification;
  readonly warnings: readonly Problem[];
  /** How many fixes `objectionTo` kept out. */
  readonly withheld: number;
}

/** The job, kept to the files of the commit. A path that is named may lead into a dependency. */
export function confined(job: Job, checkout: Checkout): Job {
  const canChange = (path: string): boolean => checkout.isTracked(path) && job.project.canChange(path);
  return { ...job, project: { ...job.project, canChange } };
}

/** Unlike `--write`, this leaves out a fix that could not be compiled: nobody is watching when the bot runs. */
export async function findOffer(
  { project, catalogue, rewriting, verifying }: Omit<Job, 'rules'>,
  objectionTo: (fix: AppliedFix) => Rejection | undefined,
): Promise<Offer> {
  const rejections = new Map<string, Rejection>();
  const screened = { ...rewriting, reject: (id: string) => rejections.get(id) };
  const rejectsAny = ({ fixes }: Outcome, judge: typeof objectionTo): boolean => {
    const before = rejections.size;
    for (const fix of fixes) {
      const rejection = judge(fix);
      if (rejection) rejections.set(fix.id, rejection);
    }
    return rejections.size > before;
  };
  let obstacle: string | undefined;
  for (;;) {
    if (rejectsAny(await rewrite(project, screened), objectionTo)) continue;
    const { result, verification } = await verifiedRewrite(project, screened, verifying);
    const gaps = new Map(verification.unchecked.map(({ file, reason }) => [file, reason]));
    const judge = (fix: AppliedFix): Rejection | undefined => {
      const gap = gaps.get(fix.file);
      obstacle ??= gap && `${fix.file}: ${gap}`;
      return gap ? { reason: 'failed-verification', message: `it could not be verified: ${gap}` } : objectionTo(fix);
    };
    if (rejectsAny(result, judge)) continue;
    if (obstacle && result.fixes.length === 0) throw new UsageError(`no fix could be verified: ${obstacle}`);
    const withheld = [...rejections.values()].filter(({ reason }) => reason !== 'failed-verification').length;
    return { ...result, verification, withheld, warnings: warningsAbout(result, idsWith(catalogue)) };
  }
}

/** Makes and compiles some of the fixes without the others. */
export class Subsets {
  private readonly comparison: Comparison;

  constructor(
    private readonly project: Project,
    private readonly rewriting: RewriteOptions,
    comparing: CompareOptions,
  ) {
    this.comparison = new Comparison(project, comparing);
  }

  /** A fix that needs one which is not among them is not made. */
  make(fixes: readonly AppliedFix[]): Promise<Outcome> {
    const ids = new Set(fixes.map(({ id }) => id));
    const { project, rewriting } = this;
    return rewrite(project, {
      ...rewriting,
      transforms: rewriting.transforms.filter(({ id }) => fixes.some(({ transform }) => transform === id)),
      dormant: [],
      reject: (id) => (ids.has(id) ? undefined : { reason: 'suppressed', message: 'it is not in this subset' }),
    });
  }

  /** Whether the result passes the compile check of `--write`. */
  async compiles({ changes, fixes }: Outcome): Promise<boolean> {
    const project = withChanges(this.project, changes);
    const { jobs } = await this.comparison.plan(
      project,
      changes.map(({ path }) => path),
      false,
    );
    const effects = new Set(fixes.map(({ effect }) => effect));
    const result = { project, changed: [], effectsIn: () => effects };
    const { checked } = await this.comparison.check(jobs.flatMap(inParts), result, false);
    return checked.length > 0 && checked.every(({ faults }) => faults.length === 0);
  }
}
