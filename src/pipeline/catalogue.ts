// What a run can choose from: the built-in transforms, and those of plug-ins.
import { adviceRules } from '../../transforms/advice/index.js';
import { transforms } from '../../transforms/index.js';
import type { FixOptions } from './options.js';
import type { LoadedConfig } from '../project/config.js';
import { unobserved } from '../project/observations.js';
import { UsageError } from '../project/problem.js';
import type { PluginRequest } from '../rewrite/plugins/load.js';
import { selectorsFor } from '../rewrite/selection.js';
import type { Transform } from '../rewrite/transform.js';

/** Plug-ins come last, so that a built-in fix goes first where two overlap. Throws a `UsageError` if one is unusable. */
export async function catalogueFor(
  { plugins = [], untrusted }: Pick<FixOptions, 'plugins' | 'untrusted'>,
  config: LoadedConfig,
  cwd: string,
): Promise<readonly Transform[]> {
  if (untrusted && plugins.length > 0) throw new UsageError('a run on untrusted code loads no plug-ins');
  const requests: PluginRequest[] = [
    ...(config.settings.plugins ?? []).map((plugin) => ({
      plugin,
      folder: config.folder,
      fault: (message: string) => config.fault(plugin, message),
    })),
    ...plugins.map((plugin) => ({ plugin, folder: cwd, fault: (message: string) => new UsageError(message) })),
  ];
  if (untrusted || requests.length === 0) return transforms;
  // A plug-in may import or read anything.
  unobserved();
  const { loadPlugins } = await import('../rewrite/plugins/load.js');
  return [...transforms, ...(await loadPlugins(requests, selectorsFor(idsWith(transforms))))];
}

/** The ids that a selector or a comment may use: those of some transforms, and of the advice rules. */
export function idsWith(catalogue: readonly Transform[]): string[] {
  return [...catalogue, ...adviceRules].map(({ id }) => id);
}
