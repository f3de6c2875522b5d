import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../project/problem.js';
import { suggest } from '../project/suggest.js';
import type { Transform } from '../rewrite/transform.js';
import { configOption, pluginOption, type SharedFlags } from './flags.js';
import { print } from './terminal.js';

export function defineCatalogueCommands(program: Command): void {
  program
    .command('list')
    .description('list the transforms')
    .addOption(pluginOption())
    .addOption(configOption())
    .action(async (flags: SharedFlags) => {
      const [transforms, { catalogueText }] = await Promise.all([load(flags), import('../report/catalogue.js')]);
      print(catalogueText(transforms));
    });
  program
    .command('explain')
    .argument('<id>', 'an id from `solfix list`')
    .description('show what a transform does, with an example and its measured gain')
    .addOption(pluginOption())
    .addOption(configOption())
    .action(async (id: string, flags: SharedFlags) => {
      const [transforms, { explanationOf }] = await Promise.all([load(flags), import('../report/catalogue.js')]);
      const transform = transforms.find((candidate) => candidate.id === id);
      const ids = transforms.map((known) => known.id);
      if (!transform) throw new UsageError(`unknown transform "${id}"; ${suggest(id, ids)}`);
      print(explanationOf(transform));
    });
}

async function load({ plugin, config }: SharedFlags): Promise<readonly Transform[]> {
  const [{ catalogueFor }, { loadConfig }] = await Promise.all([
    import('../catalogue.js'),
    import('../project/config.js'),
  ]);
  const cwd = resolve();
  return catalogueFor({ plugins: plugin }, await loadConfig(cwd, config), cwd);
}
