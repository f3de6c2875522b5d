import { prepare } from './job.js';
import type { VerifyOptions } from './options.js';
import { resolveCommit } from '../project/git.js';
import { diffOf } from '../report/diff.js';
import type { Report } from '../report/report.js';
import { EFFECTS } from '../rewrite/transform.js';
import { testAsIs } from '../verify/test-command.js';
import type { Verification } from '../verify/verification.js';
import { guessedSettings } from './warnings.js';

export interface VerifyReport extends Report {
  readonly verification: Verification;
  /** No difference, no broken build, no failed test, and no file that could not be compared. */
  readonly passed: boolean;
}

/**
 * Compares the working tree with a git commit: both are compiled, executed side by side and measured. Nothing is
 * written. A fault in the options or the configuration throws a `UsageError`.
 */
export async function verify(options: VerifyOptions = {}): Promise<VerifyReport> {
  const { base = 'HEAD', enable = [], skip = [] } = options;
  const { project, catalogue, verifying } = await prepare({ ...options, verify: true });
  const { comparing, testCommand } = verifying;
  const commit = resolveCommit(project.cwd, base);

  // An effect is named by itself or by a transform that has it. Revert data may change unless that is ruled out.
  const effectsOf = (names: readonly string[]): string[] =>
    names.flatMap((name) => (name === 'all' ? EFFECTS : (catalogue.find(({ id }) => id === name)?.effect ?? name)));
  const allowed = ['revert-data', ...effectsOf(enable)];
  const effects = new Set(EFFECTS.filter((effect) => allowed.includes(effect) && !effectsOf(skip).includes(effect)));

  const { verifyEdits } = await import('../verify/edits.js');
  const { changes, verification } = await verifyEdits(project, commit, { ...comparing, effects });
  const { differences, failures, unchecked } = verification;
  const isTested = testCommand !== undefined && failures.length === 0;
  if (isTested) await comparing.onProgress?.('running the test command');
  const tests = isTested ? await testAsIs(testCommand, project.cwd) : null;
  const faults = [...differences, ...failures, ...unchecked, ...project.problems];
  return {
    version: 1,
    fixes: [],
    skipped: [],
    advice: [],
    errors: project.problems,
    warnings: guessedSettings(project),
    diff: changes.map(diffOf).join(''),
    verification: { ...verification, tests },
    changes,
    filesSearched: [...project.sources.values()].filter(({ isTarget }) => isTarget).length,
    written: false,
    passed: faults.length === 0 && tests?.outcome !== 'failed',
  };
}
