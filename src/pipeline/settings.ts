// The one place where options, the configuration file and the defaults meet. Each stage then gets its own part.
import { resolve } from 'node:path';
import picomatch from 'picomatch';
import { adviceRules } from '../../transforms/advice/index.js';
import { isVersion } from '../project/compiler-flags.js';
import { loadConfig, type LoadedConfig } from '../project/config.js';
import { isFolder, realPath, relativePath } from '../project/disk.js';
import { UsageError } from '../project/problem.js';
import type { ProjectRequest } from '../project/project.js';
import { parseRemappings } from '../project/remappings.js';
import { rootFor } from '../project/targets.js';
import type { AdviceRule } from '../rewrite/advice.js';
import { FORMAT_MODES } from '../rewrite/format/index.js';
import type { RewriteOptions } from '../rewrite/rewrite.js';
import { offered, select, unknownSelector } from '../rewrite/selection.js';
import type { Transform } from '../rewrite/transform.js';
import { catalogueFor, idsWith } from './catalogue.js';
import type { FixOptions } from './options.js';
import type { Verifying } from './verified.js';

export interface Settings {
  readonly reading: ProjectRequest;
  /** Every transform, whether on or off. */
  readonly catalogue: readonly Transform[];
  /** The advice rules that are on. */
  readonly rules: readonly AdviceRule[];
  readonly rewriting: Omit<RewriteOptions, 'answers' | 'covers'>;
  /** Only the lines that changed since this git ref, in the repository around `root`, are fixed. */
  readonly since: { readonly ref: string; readonly root: string } | undefined;
  readonly verifying: Verifying;
  /** Whether a run verifies its fixes at all. One that writes does, unless it is told not to. */
  readonly verifies: boolean;
  readonly writes: boolean;
}

/** An option wins over the configuration. Throws a `UsageError` for a fault in either. */
export async function settle(options: FixOptions): Promise<Settings> {
  const { paths = [], stdin, since, write = false, verify, testCommand, untrusted, onProgress } = options;
  const cwd = realPath(resolve(options.cwd ?? '.'));
  checkOptions(options, cwd);
  const root = rootFor(resolve(cwd, stdin?.path ?? paths[0] ?? '.'), cwd);
  const config = await loadConfig(root, options.config && resolve(cwd, options.config));
  const catalogue = await catalogueFor(options, config, cwd);
  checkSelectors(options, config, idsWith(catalogue));

  const { settings: configured, folder } = config;
  const transforms = select(catalogue, configured, options);
  const solc = solcOf(options, config, cwd);
  return {
    reading: {
      cwd,
      paths,
      stdin,
      solc,
      optimizerRuns: options.optimizerRuns ?? configured.optimizerRuns,
      viaIR: options.viaIR ?? configured.viaIR,
      remappings: parseRemappings(configured.remappings ?? [], folder),
      isExcluded: matcherFor(configured.exclude ?? [], folder),
    },
    catalogue,
    rules: select(adviceRules, configured, options),
    rewriting: {
      transforms,
      dormant: offered(catalogue, transforms, configured, options),
      ignoreGain: options.ignoreGain ?? configured.ignoreGain,
      format: options.format ?? configured.format ?? 'changed',
      untrusted,
      onProgress,
    },
    since: since === undefined ? undefined : { ref: since, root },
    verifying: {
      comparing: {
        solcPath: !solc || isVersion(solc.name) ? undefined : resolve(solc.folder, solc.name),
        mayInstall: verify === true && !options.offline,
        untrusted,
        cache: options.cache,
        seed: options.seed,
        onProgress,
      },
      execute: verify === true,
      testCommand,
    },
    verifies: verify ?? write,
    writes: write,
  };
}

function checkOptions({ write, stdin, verify, testCommand, format }: FixOptions, cwd: string): void {
  if (write && stdin) throw new UsageError('source from stdin cannot be written to a file');
  if (testCommand !== undefined && !verify) throw new UsageError('--test-command needs --verify');
  if (testCommand !== undefined && stdin) throw new UsageError('source from stdin cannot be tested');
  if (!isFolder(cwd)) throw new UsageError(`${cwd} is not a folder`);
  if (format && !FORMAT_MODES.includes(format))
    throw new UsageError(`format must be one of ${FORMAT_MODES.join(', ')}`);
}

function checkSelectors(options: FixOptions, config: LoadedConfig, ids: readonly string[]): void {
  const [inConfig, inOptions] = [unknownSelector(config.settings, ids), unknownSelector(options, ids)];
  // The configuration may name a transform of a plug-in that was not loaded.
  const isPartial = options.untrusted && Boolean(config.settings.plugins?.length);
  if (inConfig && !isPartial) throw config.fault(inConfig.word, inConfig.message);
  if (inOptions) throw new UsageError(inOptions.message);
}

/** A stranger's configuration may choose a version, but not a program to run. */
function solcOf(
  { solc, untrusted }: FixOptions,
  { settings, folder }: LoadedConfig,
  cwd: string,
): ProjectRequest['solc'] {
  if (solc !== undefined) return { name: solc, folder: cwd };
  const name = settings.solc;
  return name === undefined || (untrusted && !isVersion(name)) ? undefined : { name, folder };
}

/** A glob that names a folder stands for all that is in it. */
function matcherFor(globs: readonly string[], folder: string): (path: string) => boolean {
  const all = globs.map((glob) => glob.replace(/\/$/, '')).flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(all, { dot: true });
  return (path) => matches(relativePath(folder, path));
}
