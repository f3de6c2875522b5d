// Works out what a change makes it necessary to compile, and with what.
import { buildableWith, otherPipelinesOf, settingsFor, type Compiler } from '../analysis/semantics/compilers.js';
import { Program } from '../analysis/program/program.js';
import { SOLC_DEFAULTS } from '../project/build.js';
import { isSkippedBy, pipelineKey } from '../project/profiles.js';
import type { Project, Source } from '../project/project.js';
import { Versions } from '../project/versions.js';
import type { Solc } from './compile/locate.js';
import type { Toolchain } from './compile/toolchain.js';
import { withImporters } from './snapshot.js';
import type { Unchecked } from './verification.js';

export interface Setup {
  readonly compiler: Compiler;
  readonly solc: Solc;
  /** The pinned version, where it is not the one in use. */
  readonly insteadOf: string | undefined;
}

/** One run of solc on each side. */
export interface Job {
  /** Paths of changed files and of files that import them. */
  readonly roots: readonly string[];
  /** `types` stops before code generation. */
  readonly depth: 'code' | 'types';
  readonly before: Setup;
  readonly after: Setup;
  /** Names the settings, if they are not those in use. Such a job is only compiled, and only where it was before. */
  readonly pipeline?: string | undefined;
}

export interface Plan {
  readonly jobs: Job[];
  readonly unchecked: Unchecked[];
}

export interface Change {
  readonly before: Project;
  readonly after: Project;
  readonly paths: Iterable<string>;
  /** Edits made by hand may move a file to another compiler. Fixes must do with the one that it has. */
  readonly mayChangeCompiler: boolean;
}

export async function planJobs(change: Change, toolchain: Toolchain): Promise<Plan> {
  const [before, after] = [new Program(change.before), new Program(change.after)];
  const affected = withImporters(change.after, change.paths);
  const tests = foundryTests(change.after);
  const jobs = new Map<string, Job & { roots: string[] }>();
  const unchecked: Unchecked[] = [];
  for (const source of change.after.sources.values()) {
    if (!affected.has(source.path)) continue;
    const depth = tests.has(source.path) && !source.isTarget ? 'types' : 'code';
    // Tests are only type-checked, for which the version alone matters.
    const keyOf = ({ compiler }: Setup): string => (depth === 'types' ? compiler.version : pipelineKey(compiler));
    const planned = new Set<string>();
    for (const { was, is, pipeline } of demandsOf(before, after, source)) {
      const setups = await setUpBoth(source, was, is, change.mayChangeCompiler, toolchain);
      if (typeof setups === 'string') {
        unchecked.push({ file: source.name, reason: pipeline ? `with ${pipeline}, ${setups}` : setups });
        continue;
      }
      if (planned.has(keyOf(setups.after))) continue;
      planned.add(keyOf(setups.after));
      const key = JSON.stringify([depth, setups, !pipeline]);
      const job = jobs.get(key) ?? { roots: [], depth, ...setups, pipeline };
      jobs.set(key, job);
      job.roots.push(source.path);
    }
  }
  return { jobs: [...jobs.values()], unchecked };
}

/** The ways in which a file is built, beginning with that of the profile in use. */
function demandsOf(before: Program, after: Program, source: Source): { was: Demand; is: Demand; pipeline?: string }[] {
  const { path, build, isTarget } = source;
  const [was, is] = [demandOf(before, source), demandOf(after, source)];
  const file = before.fileAt(path);
  const others = (file ? otherPipelinesOf(before, file) : []).map(({ settings, name }) => ({
    was: { ...was, settings },
    is: { ...is, settings },
    pipeline: name,
  }));
  return isTarget || !isSkippedBy(build, build.root, path) ? [{ was, is }, ...others] : others;
}

async function setUpBoth(
  source: Source,
  was: Demand,
  is: Demand,
  mayChangeCompiler: boolean,
  toolchain: Toolchain,
): Promise<Pick<Job, 'before' | 'after'> | string> {
  const shared = was.allowed.intersect(is.allowed);
  const isSplit = mayChangeCompiler && (!shared.oldest || was.settings.version !== is.settings.version);
  const allowed = !isSplit && shared.oldest && !was.settings.version ? shared : was.allowed;
  const before = await setUp(source, { ...was, allowed }, toolchain);
  if (typeof before === 'string') return before;
  const after = isSplit ? await setUp(source, is, toolchain) : before;
  return typeof after === 'string' ? after : { before, after };
}

interface Demand {
  readonly settings: ReturnType<typeof settingsFor>;
  readonly allowed: Versions;
}

function demandOf(program: Program, { path, build }: Source): Demand {
  const file = program.fileAt(path);
  if (file) return { settings: settingsFor(program, file), allowed: buildableWith(program, file) };
  return { settings: build.overrides.get(path) ?? build.compilers[0] ?? SOLC_DEFAULTS, allowed: Versions.ALL };
}

async function setUp(source: Source, { settings, allowed }: Demand, toolchain: Toolchain): Promise<Setup | string> {
  const solc = await toolchain.choose(source.build.root, settings.version, allowed);
  if (typeof solc === 'string') return solc;
  const insteadOf = settings.version === solc.version ? undefined : settings.version;
  return { compiler: { ...settings, version: solc.version }, solc, insteadOf };
}

/** Foundry's tests and scripts, whose code takes minutes to generate and cannot run without its cheat codes. */
function foundryTests(project: Project): Set<string> {
  const isTest = ({ path, role, text }: Source): boolean =>
    role !== 'source' && (/\.[ts]\.sol$/.test(path) || /\bIS_(TEST|SCRIPT)\b|hevm cheat code/.test(text));
  const marked = [...project.sources.values()].filter(isTest).map(({ path }) => path);
  return new Set([...withImporters(project, marked)].filter((path) => project.sources.get(path)?.role !== 'source'));
}

const ROOTS_PER_PART = 24;
const MAX_PARTS = 8;

/** Parts of a big job compile side by side, and a dropped fix sends only its own part back to the compiler. */
export function inParts(job: Job): Job[] {
  if (job.depth === 'types') return [job];
  const count = Math.min(Math.ceil(job.roots.length / ROOTS_PER_PART), MAX_PARTS);
  const edge = (part: number): number => Math.round((part * job.roots.length) / count);
  return Array.from({ length: count }, (_, part) => ({ ...job, roots: job.roots.slice(edge(part), edge(part + 1)) }));
}

export function inHalves(job: Job): Job[] {
  const middle = job.roots.length >> 1;
  return [job.roots.slice(0, middle), job.roots.slice(middle)].map((roots) => ({ ...job, roots }));
}
