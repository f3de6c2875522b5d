// The fixes of a run that pass the verification which its options ask for.
import type { Job } from './job.js';
import type { FixOptions } from './options.js';
import { byPosition, type Skipped } from '../rewrite/outcome.js';
import { rewrite, type Rewritten } from '../rewrite/rewrite.js';
import type { Built } from '../verify/builder.js';
import { verifyFixes } from '../verify/fixes.js';
import type { Rewrite } from '../verify/selection.js';
import { testChanges } from '../verify/test-command.js';
import type { Verification } from '../verify/verification.js';

interface Verified {
  readonly result: Rewritten;
  readonly verification: Verification;
  /** What was compiled for the result. */
  readonly builds: readonly Built[];
}

export async function verifiedRewrite(job: Job, options: FixOptions): Promise<Verified> {
  const { project, rewriting, comparing } = job;
  const rewriteWithout: Rewrite<Rewritten> = (rejections, isTrial) =>
    rewrite(project, {
      ...rewriting,
      ...(isTrial && { format: 'none', dormant: [] }),
      reject: (id, transform) => rejections.get(id) ?? rewriting.reject?.(id, transform),
    });
  const { ignoreGain, transforms } = rewriting;
  const execute = options.verify === true;
  const verified = await verifyFixes(project, rewriteWithout, { ...comparing, execute, ignoreGain, transforms });
  if (options.testCommand === undefined || verified.result.changes.length === 0) return verified;
  await options.onProgress?.('running the test command');
  return tested(verified, options.testCommand);
}

/** Unless the tests pass, no fix is made: a suite that fails anyway could hide a new failure. */
async function tested({ result, verification, builds }: Verified, command: string): Promise<Verified> {
  const { tests, problems } = await testChanges(command, result.project.cwd, result.changes);
  if (tests?.outcome === 'passed') return { result, builds, verification: { ...verification, tests } };
  const message =
    tests?.outcome === 'broken'
      ? 'the test command passes without the fixes and fails with them; narrow them down with --only, --skip or paths'
      : 'the test command could not judge the fixes';
  const withheld = result.fixes.map(({ transform, file, line, column }): Skipped => {
    return { transform, file, line, column, message, reason: 'failed-verification', cause: 'failed-verification' };
  });
  return {
    builds: [],
    result: {
      ...result,
      fixes: [],
      changes: [],
      skipped: [...result.skipped, ...withheld].sort(byPosition),
      errors: [...result.errors, ...problems].sort(byPosition),
    },
    verification: { ...verification, tests, contracts: [], revertChanges: [], evidence: [] },
  };
}
