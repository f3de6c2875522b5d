import type { Command } from 'commander';
import { UsageError } from '../project/problem.js';
import { suggest } from '../project/suggest.js';
import { print } from './terminal.js';

export function defineCatalogueCommands(program: Command): void {
  program
    .command('list')
    .description('list the transforms')
    .action(async () => {
      const [{ transforms }, { catalogueText }] = await load();
      print(catalogueText(transforms));
    });
  program
    .command('explain')
    .argument('<id>', 'a transform from `solfix list`')
    .description('show what a transform does, with an example and its measured gain')
    .action(async (id: string) => {
      const [{ transforms }, { explanationOf }] = await load();
      const transform = transforms.find((candidate) => candidate.id === id);
      if (!transform)
        throw new UsageError(
          `unknown transform "${id}"; ${suggest(
            id,
            transforms.map((known) => known.id),
          )}`,
        );
      print(explanationOf(transform));
    });
}

function load(): Promise<[typeof import('../../transforms/index.js'), typeof import('../report/catalogue.js')]> {
  return Promise.all([import('../../transforms/index.js'), import('../report/catalogue.js')]);
}
