// Drops the fixes that make a contract behave differently, cost more gas or grow, as executing it shows.
import type { AppliedFix, Outcome } from '../rewrite/outcome.js';
import { failingSet, firstCulprit } from './bisect.js';
import type { Comparison } from './comparison.js';
import type { Execution } from './execute/index.js';
import type { ContractRun, Difference } from './findings.js';
import type { Job } from './jobs.js';
import { fixesUnder, otherThan, type Fixed, type Selection } from './selection.js';

/** How often each function is taken to be called, against one deployment. It is the optimizer's default too. */
const CALLS_PER_DEPLOYMENT = 200;

/** What the change adds to the gas of deploying a contract and using it. */
export function addedGas({ deployment, functions }: ContractRun): number {
  const pairs = functions.flatMap(({ successful, reverting }) => successful ?? reverting ?? []);
  const perCall = pairs.reduce((sum, { before, after }) => sum + after - before, 0);
  return deployment ? Math.round(deployment.after - deployment.before + CALLS_PER_DEPLOYMENT * perCall) : 0;
}

/** For each edit of a fix in its own file, whether it ran. */
function editsRun({ ranges, path }: AppliedFix, executions: readonly Execution[]): boolean[] {
  const own = ranges.filter((range) => !range.isShared && range.path === path);
  return own.map((range) => executions.some((run) => run.ran(range)));
}

/** A local that was declared says nothing of its uses, so every one of them must have run. */
export function wasExecuted(fix: AppliedFix, executions: readonly Execution[]): boolean {
  const ran = editsRun(fix, executions);
  return ran.length > 0 && ran.every(Boolean);
}

function ranInPart(fix: AppliedFix, run: Execution | undefined): boolean {
  return run !== undefined && editsRun(fix, [run]).includes(true);
}

/** One contract, tried with one choice of fixes after another. */
export class ContractTrials {
  constructor(
    private readonly id: string,
    /** With the contract's file as its only root. */
    private readonly job: Job,
    private readonly comparison: Comparison,
    private readonly selection: Selection<Outcome>,
  ) {}

  /** `difference` was found in `seen`, by calls that a trial may not happen to repeat. */
  async dropDifference(difference: Difference, seen: Fixed): Promise<void> {
    const current = await this.selection.current();
    const all = fixesUnder(current, this.job.roots);
    const run = await this.run(current);
    let shown = run?.differences[0];
    if (!shown && all.length < fixesUnder(seen, this.job.roots).length) return;
    const ran = (fix: AppliedFix): number => Number(ranInPart(fix, run));
    const suspects = all.toSorted((a, b) => ran(a) - ran(b));
    const differs = async (kept: readonly AppliedFix[]): Promise<boolean> => {
      const [found] = (await this.runWithout(otherThan(all, kept)))?.differences ?? [];
      shown = found ?? shown;
      return found !== undefined;
    };
    const culprits = shown ? await failingSet(suspects, differs) : all;
    const { contract, message, steps } = shown ?? difference;
    const subject = culprits.length > 1 ? `this fix and ${culprits.length - 1} more` : 'this fix';
    const cause = `with ${subject}, ${contract} behaves differently in ${message} (${steps.join('; ')})`;
    for (const fix of culprits) this.selection.drop(fix, 'failed-verification', cause);
  }

  /** A fix that never ran shows only what it costs to deploy, so it is not judged. */
  async dropDearer(isForSize: (fix: AppliedFix) => boolean): Promise<void> {
    const current = await this.selection.current();
    const run = await this.run(current);
    const all = fixesUnder(current, this.job.roots);
    const suspects = all.filter((fix) => !isForSize(fix) && ranInPart(fix, run));
    await this.dropWorse(all, suspects, 0, addedGas, (name, added) => {
      const usage = `its deployment and ${CALLS_PER_DEPLOYMENT} calls of each function`;
      return `measured with this fix, ${name} costs ${added.toLocaleString('en-US')} more gas over ${usage}`;
    });
  }

  async dropLarger(isForSize: (fix: AppliedFix) => boolean): Promise<void> {
    const suspects = fixesUnder(await this.selection.current(), this.job.roots).filter(isForSize);
    if (suspects.length === 0) return;
    const sizeOf = ({ size }: ContractRun): number => size.after - size.before;
    const [others] = (await this.runWithout(suspects))?.contracts ?? [];
    const describe = (name: string, added: number): string => `with this fix, ${name} grows by ${added} bytes`;
    await this.dropWorse(suspects, suspects, others ? sizeOf(others) : 0, sizeOf, describe);
  }

  /** Drops the first suspect that takes the contract's `cost` above `ceiling`. The rest of `all` stay out meanwhile. */
  private async dropWorse(
    all: readonly AppliedFix[],
    suspects: readonly AppliedFix[],
    ceiling: number,
    cost: (contract: ContractRun) => number,
    describe: (name: string, added: number) => string,
  ): Promise<void> {
    let cause = '';
    const isWorse = async (kept: readonly AppliedFix[]): Promise<boolean> => {
      const [contract] = (await this.runWithout(otherThan(all, kept)))?.contracts ?? [];
      if (!contract || cost(contract) <= ceiling) return false;
      cause = describe(contract.name, cost(contract) - ceiling);
      return true;
    };
    const culprit = suspects.length > 0 && (await isWorse(suspects)) && (await firstCulprit(suspects, isWorse));
    if (culprit) this.selection.drop(culprit, 'no-gain', `${cause} (--ignore-gain makes it anyway)`);
  }

  private async runWithout(fixes: readonly AppliedFix[]): Promise<Execution | undefined> {
    return this.run(await this.selection.without(fixes));
  }

  private async run(result: Fixed): Promise<Execution | undefined> {
    const [built] = (await this.comparison.check([this.job], result, true)).checked;
    return built && (await this.comparison.execute(built, result, this.id))[0];
  }
}
