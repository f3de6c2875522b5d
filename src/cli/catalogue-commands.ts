import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../project/problem.js';
import { suggest } from '../project/suggest.js';
import type { AdviceRule } from '../rewrite/advice.js';
import type { Transform } from '../rewrite/transform.js';
import { configOption, pluginOption, type SharedFlags } from './flags.js';
import { print } from './terminal.js';

export function defineCatalogueCommands(program: Command): void {
  program
    .command('list')
    .description('list the transforms and advice rules')
    .addOption(pluginOption())
    .addOption(configOption())
    .action(async (flags: SharedFlags) => {
      const [{ transforms, rules }, { catalogueText }] = await Promise.all([
        load(flags),
        import('../report/catalogue.js'),
      ]);
      print(catalogueText(transforms, rules));
    });
  program
    .command('explain')
    .argument('<id>', 'an id from `solfix list`')
    .description('show what a transform does, with an example and its measured gain')
    .addOption(pluginOption())
    .addOption(configOption())
    .action(async (id: string, flags: SharedFlags) => {
      const [{ transforms, rules }, pages] = await Promise.all([load(flags), import('../report/catalogue.js')]);
      const transform = transforms.find((candidate) => candidate.id === id);
      const rule = rules.find((candidate) => candidate.id === id);
      const ids = [...transforms, ...rules].map((known) => known.id);
      if (transform) print(pages.explanationOf(transform));
      else if (rule) print(pages.adviceExplanationOf(rule));
      else throw new UsageError(`unknown transform "${id}"; ${suggest(id, ids)}`);
    });
}

interface Catalogue {
  readonly transforms: readonly Transform[];
  readonly rules: readonly AdviceRule[];
}

async function load({ plugin, config }: SharedFlags): Promise<Catalogue> {
  const [{ catalogueFor }, { loadConfig }, { adviceRules }] = await Promise.all([
    import('../pipeline/catalogue.js'),
    import('../project/config.js'),
    import('../../transforms/advice/index.js'),
  ]);
  const cwd = resolve();
  return {
    transforms: await catalogueFor({ plugins: plugin }, await loadConfig(cwd, config), cwd),
    rules: adviceRules,
  };
}
