// The fixes of a run that pass the verification which its options ask for.
import type { Project } from '../project/project.js';
import { byPosition, type Skipped } from '../rewrite/outcome.js';
import { rewrite, type RewriteOptions, type Rewritten } from '../rewrite/rewrite.js';
import type { Built } from '../verify/builder.js';
import type { CompareOptions } from '../verify/comparison.js';
import { verifyFixes } from '../verify/fixes.js';
import type { Rewrite } from '../verify/selection.js';
import { testChanges } from '../verify/test-command.js';
import type { Verification } from '../verify/verification.js';

export interface Verifying {
  readonly comparing: CompareOptions;
  /** Whether both versions are executed and measured, as well as compiled. */
  readonly execute: boolean;
  readonly testCommand: string | undefined;
}

interface Verified {
  readonly result: Rewritten;
  readonly verification: Verification;
  /** What was compiled for the result. */
  readonly builds: readonly Built[];
}

export async function verifiedRewrite(
  project: Project,
  rewriting: RewriteOptions,
  { comparing, execute, testCommand }: Verifying,
): Promise<Verified> {
  const rewriteWithout: Rewrite<Rewritten> = (rejections, isTrial) =>
    rewrite(project, {
      ...rewriting,
      ...(isTrial && { format: 'none', dormant: [] }),
      reject: (id, transform) => rejections.get(id) ?? rewriting.reject?.(id, transform),
    });
  const { ignoreGain, transforms } = rewriting;
  const verified = await verifyFixes(project, rewriteWithout, { ...comparing, execute, ignoreGain, transforms });
  if (testCommand === undefined || verified.result.changes.length === 0) return verified;
  await comparing.onProgress?.('running the test command');
  return tested(verified, testCommand);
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
