// The advice of a run, with whatever its rules want measured.
import { adviseOn, type AdviceRule, type Measured } from '../rewrite/advice.js';
import type { RewriteOptions, Rewritten } from '../rewrite/rewrite.js';
import type { Built } from '../verify/builder.js';
import type { CompareOptions } from '../verify/comparison.js';

/** What verification has done, in a run that has any. */
export interface Compiled {
  readonly builds: readonly Built[];
  readonly comparing: CompareOptions;
  readonly mayExecute: boolean;
}

export async function advise(
  outcome: Rewritten,
  rules: readonly AdviceRule[],
  { transforms, covers, answers, onProgress }: Pick<RewriteOptions, 'transforms' | 'covers' | 'answers' | 'onProgress'>,
  compiled?: Compiled,
): Promise<ReturnType<typeof adviseOn>> {
  const isNeeded = compiled && rules.some(({ needs }) => needs);
  const measured = isNeeded ? await measurements(outcome, rules, compiled, transforms.length === 0) : [];
  await onProgress?.('looking for advice');
  return adviseOn(outcome.project, rules, measured, { covers, answers });
}

async function measurements(
  { project, changes }: Rewritten,
  rules: readonly AdviceRule[],
  { builds, comparing, mayExecute }: Compiled,
  isAdviceAlone: boolean,
): Promise<Measured[]> {
  const [{ measure }, { withChanges }] = await Promise.all([
    import('../verify/measure.js'),
    import('../verify/snapshot.js'),
  ]);
  return measure(withChanges(project, changes), builds, {
    ...comparing,
    // A run for advice alone changes no file, so verification has compiled none.
    isThorough: mayExecute && isAdviceAlone,
    hasTrial: mayExecute && rules.some(({ needs }) => needs === 'trial'),
  });
}
