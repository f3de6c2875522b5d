// From options to a project and the way to rewrite it.
import { resolve } from 'node:path';
import { adviceRules } from '../../transforms/advice/index.js';
import { transforms } from '../../transforms/index.js';
import { catalogueFor, idsWith } from './catalogue.js';
import type { FixOptions } from './options.js';
import { isVersion } from '../project/compiler-flags.js';
import { loadConfig } from '../project/config.js';
import { isFolder, realPath } from '../project/disk.js';
import { forkPoint, linesChangedSince } from '../project/git.js';
import { offTheRecord } from '../project/observations.js';
import { UsageError } from '../project/problem.js';
import { loadProject, type Project } from '../project/project.js';
import { rootFor } from '../project/targets.js';
import type { AdviceRule } from '../rewrite/advice.js';
import { Answers } from '../rewrite/answers.js';
import { FORMAT_MODES } from '../rewrite/format/index.js';
import type { RewriteOptions } from '../rewrite/rewrite.js';
import { offered, select, unknownSelector } from '../rewrite/selection.js';
import type { Transform } from '../rewrite/transform.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { CompareOptions } from '../verify/comparison.js';

export interface Job {
  readonly project: Project;
  /** Every transform, whether on or off. */
  readonly catalogue: readonly Transform[];
  /** The advice rules that are on. */
  readonly rules: readonly AdviceRule[];
  readonly rewriting: RewriteOptions;
  readonly comparing: CompareOptions;
}

/** Reads the configuration and the project. Throws a `UsageError` for a fault in either or in the options. */
export async function prepare(options: FixOptions): Promise<Job> {
  const { paths = [], stdin, since, onProgress } = options;
  const cwd = realPath(resolve(options.cwd ?? '.'));
  if (!isFolder(cwd)) throw new UsageError(`${cwd} is not a folder`);
  if (options.format && !FORMAT_MODES.includes(options.format)) {
    throw new UsageError(`format must be one of ${FORMAT_MODES.join(', ')}`);
  }
  const root = rootFor(resolve(cwd, stdin?.path ?? paths[0] ?? '.'), cwd);
  const config = await loadConfig(root, options.config && resolve(cwd, options.config));
  const isDistrusted = options.untrusted && !isVersion(config.settings.solc ?? '');
  const settings = isDistrusted ? { ...config.settings, solc: undefined } : config.settings;

  const catalogue = await catalogueFor(options, config, cwd);
  const ids = idsWith(catalogue);
  const [inConfig, inOptions] = [unknownSelector(settings, ids), unknownSelector(options, ids)];
  // The configuration may name a transform of a plug-in that was not loaded.
  const isPartial = options.untrusted && Boolean(settings.plugins?.length);
  if (inConfig && !isPartial) throw config.fault(inConfig.word, inConfig.message);
  if (inOptions) throw new UsageError(inOptions.message);
  const selected = select(catalogue, settings, options);

  await onProgress?.('reading the project');
  const project = loadProject({ ...options, cwd, paths, config: { ...config, settings } });
  const rewriting: RewriteOptions = {
    transforms: selected,
    dormant: offered(catalogue, selected, settings, options),
    answers: new Answers(new Set([...transforms, ...adviceRules])),
    ignoreGain: options.ignoreGain ?? settings.ignoreGain,
    format: options.format ?? settings.format ?? 'changed',
    untrusted: options.untrusted,
    covers: since === undefined ? undefined : changedSince(forkPoint(root, since), root),
    onProgress,
  };
  const { solc = settings.solc, cache, seed, untrusted } = options;
  const comparing: CompareOptions = {
    solcPath: solc === undefined || isVersion(solc) ? undefined : resolve(options.solc ? cwd : config.folder, solc),
    mayInstall: options.verify === true && !options.offline,
    untrusted,
    cache,
    seed,
    onProgress,
  };
  return { project, catalogue, rules: select(adviceRules, settings, options), rewriting, comparing };
}

/** This only filters what was found, so git's answers do not bear on the stored findings. */
function changedSince(commit: string, root: string): (file: SourceFile, line: number) => boolean {
  const changed = new Map<string, Set<number>>();
  const changedIn = linesChangedSince(commit, root);
  return ({ path, text }, line) => {
    const lines = changed.get(path) ?? offTheRecord(() => changedIn(path, text));
    changed.set(path, lines);
    return lines.has(line);
  };
}
