// The figures that advice rules want from a compiler.
import type { Project } from '../project/project.js';
import type { Measured, OptimizerTrial } from '../rewrite/advice.js';
import type { Built } from './builder.js';
import { sizeOf } from './check/index.js';
import type { Result } from './result.js';
import { Comparison, type CompareOptions } from './comparison.js';
import type { Job } from './jobs.js';
import { SIZE_LIMIT } from './verification.js';

export interface MeasureOptions extends CompareOptions {
  /** Whether to compile the targets that verification had no reason to. */
  readonly isThorough: boolean;
  /** Whether to execute the largest contract at other optimizer settings. */
  readonly hasTrial: boolean;
}

const NEAR_LIMIT = 0.9 * SIZE_LIMIT;
// Means of gas need far fewer calls than the search for a difference does.
const TRIAL_EFFORT = 0.2;

/** `project` is the result of a run, and `builds` are what verifying it has compiled. */
export async function measure(
  project: Project,
  builds: readonly Built[],
  options: MeasureOptions,
): Promise<Measured[]> {
  const comparison = new Comparison(project, { ...options, effort: TRIAL_EFFORT });
  const unchanged: Result = { project, changed: [], effectsIn: () => new Set() };
  // Figures from another profile, or from settings that were guessed, are no ground for advice.
  const isTelling = ({ pipeline, roots }: Job): boolean =>
    !pipeline && roots.every((root) => !project.sources.get(root)?.build.guess);
  const compiled = new Set(builds.flatMap(({ job }) => job.roots));
  const isMissing = (path: string): boolean => !compiled.has(path) && project.sources.get(path)?.isTarget === true;
  const { jobs } = await comparison.plan(
    project,
    options.isThorough ? [...project.sources.keys()].filter(isMissing) : [],
    false,
  );
  const rest = jobs
    .map((job) => ({ ...job, roots: job.roots.filter(isMissing) }))
    .filter((job) => job.roots.length > 0 && isTelling(job));
  const { checked } = await comparison.check(rest, unchanged, false);

  const all = [...builds.filter(({ job }) => isTelling(job)), ...checked].flatMap((built) =>
    contractsOf(project, built),
  );
  // Gas under another compiler than the project's says little about its settings.
  const [largest] = all
    .filter(({ job, isCallable }) => isCallable && !job.after.insteadOf)
    .sort((a, b) => b.measured.size - a.measured.size);
  const trial = largest && options.hasTrial ? await trialOf(largest, comparison, unchanged) : undefined;
  return all.map((subject) => (subject === largest ? { ...subject.measured, trial } : subject.measured));
}

interface Subject {
  readonly id: string;
  readonly job: Job;
  readonly isCallable: boolean;
  readonly measured: Measured;
}

function contractsOf(project: Project, { job, after }: Built): Subject[] {
  const targets = job.roots.flatMap((root) => project.sources.get(root) ?? []).filter(({ isTarget }) => isTarget);
  return after.contracts.flatMap((contract) => {
    const path = targets.find(({ name }) => name === contract.file)?.path;
    const size = sizeOf(contract);
    if (path === undefined || size === 0) return [];
    const { id, name, abi } = contract;
    const measured = { path, name, compiler: after.compiler, size, limit: SIZE_LIMIT, isNearLimit: size >= NEAR_LIMIT };
    return { id, job, measured, isCallable: abi.some(({ type }) => type === 'function') };
  });
}

function runsToTry({ compiler: { optimizer, runs }, isNearLimit }: Measured): number | undefined {
  if (!optimizer) return 200;
  if (isNearLimit) return [200, 1].find((fewer) => fewer < runs);
  return runs < 10_000 ? 10_000 : undefined;
}

async function trialOf(subject: Subject, comparison: Comparison, result: Result): Promise<OptimizerTrial | undefined> {
  const { id, job, measured } = subject;
  const runs = runsToTry(measured);
  // Where no build is configured, the optimizer is off only for want of knowing better.
  const isAssumed = !measured.compiler.optimizer && result.project.sources.get(measured.path)?.build.tool === 'none';
  if (runs === undefined || isAssumed) return undefined;
  const other = { ...job.after, compiler: { ...job.after.compiler, optimizer: true, runs } };
  const sides: Job = { roots: [measured.path], depth: 'code', before: job.after, after: other };
  const [built] = (await comparison.check([sides], result, true)).checked;
  const [run] = (built && (await comparison.execute(built, result, id))[0]?.contracts) ?? [];
  const changes = (run?.functions ?? []).flatMap(({ successful: gas }) => (gas ? gas.after - gas.before : []));
  const call = changes.sort((a, b) => a - b)[changes.length >> 1];
  if (!run?.deployment || call === undefined) return undefined;
  return {
    runs,
    call,
    size: run.size.after - run.size.before,
    deployment: run.deployment.after - run.deployment.before,
  };
}
