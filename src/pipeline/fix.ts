// A preview of a project in which nothing has changed is answered from the cache, before the engine is even loaded.
import { homedir, tmpdir } from 'node:os';
import { resolve } from 'node:path';
import type { FixOptions } from './options.js';
import { Cache, digestOf } from '../project/cache.js';
import { recorded, stillHold, type Observations } from '../project/observations.js';
import { ownFingerprint } from '../project/own-package.js';
import type { Report } from '../report/report.js';

/**
 * Finds the fixes in a project, and with `write` makes them. A file that cannot be handled is listed in `errors`; a
 * fault in the options or the configuration throws a `UsageError`.
 */
export async function fix(options: FixOptions = {}): Promise<Report> {
  if (options.cache === false || options.write || options.verify || options.stdin) {
    return (await import('./run.js')).run(options);
  }

  const cache = new Cache('results');
  const place = placeOf(options);
  const key = digestOf(place, JSON.stringify(options));
  const [head, stored] = cache.read(key)?.split('\n') ?? [];
  if (head && stored && stillHold(JSON.parse(head) as Observations)) return JSON.parse(stored) as Report;
  const { resume } = await import('./resume.js');
  const { result: report, observations } = await recorded(() => resume(options, place));
  // An error may be the moment's, such as a time limit on a busy machine.
  if (observations && report.errors.length === 0)
    cache.write(key, `${JSON.stringify(observations)}\n${JSON.stringify(report)}`);
  return report;
}

/** Stands for this build of solfix, the folder and its surroundings. */
function placeOf({ cwd = '.' }: FixOptions): string {
  const settings = Object.entries(process.env).filter(([name]) => /^(FOUNDRY|DAPP|HARDHAT)_/.test(name));
  const surroundings = [homedir(), tmpdir(), settings.sort(), process.version];
  return digestOf(ownFingerprint(), resolve(cwd), JSON.stringify(surroundings));
}
