// Compiles, and if asked executes, an original and a result. Fixes and edits made by hand both come through here.
import { Cache } from '../project/cache.js';
import type { Project } from '../project/project.js';
import type { Effect } from '../rewrite/transform.js';
import { Builder, type Built } from './builder.js';
import { faultsOf, type Fault } from './check/index.js';
import type { Compilation, CompiledContract } from './compilation.js';
import { Toolchain, type ToolchainOptions } from './compile/toolchain.js';
import type { Execution } from './execute/index.js';
import { planJobs, type Job, type Plan } from './jobs.js';
import type { Result } from './result.js';
import { withImports } from './snapshot.js';
import { withUnexercised } from './unexercised.js';
import type { CompilerUse, Unchecked, Verification } from './verification.js';

export interface CompareOptions extends ToolchainOptions {
  /** Whether the compiler's output is kept between runs. By default it is. */
  readonly cache?: boolean | undefined;
  readonly seed?: number | undefined;
  /** Scales how many calls each contract gets. */
  readonly effort?: number | undefined;
}

export interface Checked extends Built {
  readonly faults: readonly Fault[];
}

export interface Checks {
  readonly checked: readonly Checked[];
  readonly unchecked: readonly Unchecked[];
}

export class Comparison {
  private readonly toolchain: Toolchain;
  private readonly builder: Builder;
  /** By the result's compilation. The search for a fix to drop comes back to the same choice of fixes. */
  private readonly executed = new WeakMap<Compilation, Map<string, Execution>>();

  constructor(
    readonly original: Project,
    private readonly options: CompareOptions,
  ) {
    this.toolchain = new Toolchain(options);
    this.builder = new Builder(original, options.cache === false ? undefined : new Cache('solc'));
  }

  plan(after: Project, paths: Iterable<string>, mayChangeCompiler: boolean): Promise<Plan> {
    return planJobs({ before: this.original, after, paths, mayChangeCompiler }, this.toolchain);
  }

  /** With `toRun`, both sides get all the code that `execute` needs. */
  async check(jobs: readonly Job[], result: Result, toRun: boolean): Promise<Checks> {
    const faultsIn = (built: Built): Fault[] => faultsOf(built, result.project, (path) => effectsFor(result, [path]));
    const isSuspect = (built: Built): boolean => faultsIn(built).length > 0;
    const { built, unchecked } = await this.builder.build(jobs, result.project, { toRun, isSuspect });
    return { checked: built.map((each) => ({ ...each, faults: faultsIn(each) })), unchecked };
  }

  /** Runs the contracts that the change touches, or just the one with the id `only`. */
  async execute(built: Built, result: Result, only?: string): Promise<Execution[]> {
    const { before, after, job } = built;
    if (job.depth === 'types' || job.pipeline || after.errors.length > 0) return [];
    const { execute } = await import('./execute/index.js');
    const { seed, effort } = this.options;
    const onProgress = (activity: string): void => void this.options.onProgress?.(activity);
    const batches = new Map<string, { effects: Effect[]; subjects: string[] }>();
    for (const [path, { id }] of subjectsOf(built, result)) {
      if (only !== undefined && id !== only) continue;
      const effects = [...effectsFor(result, [path])].filter((effect) => effect !== 'none').sort();
      const key = effects.join();
      batches.set(key, { effects, subjects: [...(batches.get(key)?.subjects ?? []), id] });
    }
    const known = this.executed.get(after) ?? new Map<string, Execution>();
    this.executed.set(after, known);
    const executions: Execution[] = [];
    for (const batch of batches.values()) {
      const keepsRevertData = !batch.effects.includes('revert-data');
      const options = { ...batch, keepsRevertData, changed: result.changed, seed, effort, onProgress };
      const key = JSON.stringify([job.before, options]);
      const execution = known.get(key) ?? (await execute(before, after, options));
      known.set(key, execution);
      executions.push(execution);
    }
    return executions;
  }
}

function effectsFor(result: Result, roots: readonly string[]): ReadonlySet<Effect> {
  return result.effectsIn(new Set(withImports(result.project, roots).map(({ path }) => path)));
}

// The hash of the metadata, which any edit to any imported file changes: IPFS, and the two Swarm forms before it.
const METADATA_HASH = /(?:64697066735822[\da-f]{4}|65627a7a723[01]5820)[\da-f]{64}/g;
// A library begins with a guard against being called directly.
const LIBRARY_CODE = /^730{40}3014/;

/** The contracts of the roots that can be deployed and hold changed code, each with the path of its file. */
function subjectsOf({ job, before, after }: Built, result: Result): [string, CompiledContract][] {
  const originals = new Map(before.contracts.map((contract) => [contract.id, contract]));
  const changedPaths = new Set(result.changed.map(({ path }) => path));
  const isChangedSource = (index = ''): boolean =>
    index !== '' && changedPaths.has(after.sources[Number(index)]?.path ?? '');
  const codeOf = ({ creation }: CompiledContract): string => creation.object.replace(METADATA_HASH, '');
  const isSubject = (contract: CompiledContract): boolean => {
    const { id, abi, creation, runtime } = contract;
    const old = originals.get(id);
    if (!old?.creation.object || !creation.object) return false;
    if (LIBRARY_CODE.test(runtime.object) && !abi.some(({ type }) => type === 'function')) return false;
    const instructions = `${creation.sourceMap};${runtime.sourceMap}`.split(';');
    return codeOf(old) !== codeOf(contract) || instructions.some((entry) => isChangedSource(entry.split(':')[2]));
  };
  return job.roots.flatMap((root) =>
    after.contracts
      .filter((contract) => contract.file === result.project.sources.get(root)?.name && isSubject(contract))
      .map((contract): [string, CompiledContract] => [root, contract]),
  );
}

/** What the report says of some checks and executions. */
export function verificationOf(
  result: Result,
  checks: Checks,
  executions: readonly Execution[] | undefined,
): Verification {
  const changes = (executions ?? []).flatMap(({ revertChanges }) => revertChanges);
  const byFile = (a: { file: string }, b: { file: string }): number =>
    Number(a.file > b.file) - Number(a.file < b.file);
  return {
    mode: executions ? 'execute' : 'compile',
    compilers: compilersOf(result.project, checks.checked),
    unchecked: checks.unchecked.toSorted(byFile),
    failures: [],
    notes: [],
    contracts: withUnexercised(
      (executions ?? []).flatMap(({ contracts }) => contracts),
      result,
    ).sort(byFile),
    differences: (executions ?? []).flatMap(({ differences }) => differences),
    revertChanges: [...new Map(changes.map((change) => [JSON.stringify(change), change])).values()],
    evidence: [],
    tests: null,
  };
}

function compilersOf(project: Project, checked: readonly Built[]): CompilerUse[] {
  const uses = new Map<string, CompilerUse>();
  for (const { job, after } of checked) {
    const { version, optimizer, runs, viaIR, evmVersion = null } = after.compiler;
    const { solc, insteadOf = null } = job.after;
    const use = { version, origin: solc.origin, insteadOf, optimizer, runs, viaIR, evmVersion, profile: job.pipeline };
    const key = JSON.stringify(use);
    const files = job.roots.flatMap((root) => project.sources.get(root)?.name ?? []);
    uses.set(key, { ...use, files: [...(uses.get(key)?.files ?? []), ...files].sort() });
  }
  return [...uses.values()];
}
