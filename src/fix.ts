// A preview of a project in which nothing has changed is answered from the cache, before the engine is even loaded.
import { homedir, tmpdir } from 'node:os';
import { resolve } from 'node:path';
import type { FixOptions } from './options.js';
import { Cache, digestOf } from './project/cache.js';
import { recorded, stillHold, type Observations } from './project/observations.js';
import { ownFingerprint } from './project/own-package.js';
import type { Report } from './report/report.js';

interface Stored {
  readonly observations: Observations;
  readonly report: Report;
}

/**
 * Finds the fixes in a project, and with `write` makes them. A file that cannot be handled is listed in `errors`; a
 * fault in the options or the configuration throws a `UsageError`.
 */
export async function fix(options: FixOptions = {}): Promise<Report> {
  const run = async (): Promise<Report> => (await import('./run.js')).run(options);
  if (options.cache === false || options.write || options.verify || options.stdin) return run();

  const cache = new Cache('results');
  const place = digestOf(ownFingerprint(), resolve(options.cwd ?? '.'));
  const key = keyOf(place, options);
  const stored = JSON.parse(cache.read(key) ?? 'null') as Stored | null;
  if (stored && stillHold(stored.observations)) return stored.report;
  const { result: report, observations } = await withMemos(place, () => recorded(run));
  // An error may be the moment's, such as a time limit on a busy machine.
  if (observations && report.errors.length === 0) cache.write(key, JSON.stringify({ observations, report }));
  return report;
}

/** After an edit most code is as it was, so its trees and its formatting are kept from the last run in this folder. */
async function withMemos<T>(place: string, work: () => Promise<T>): Promise<T> {
  const [{ trees }, { fragments }] = await Promise.all([
    import('./syntax/parse.js'),
    import('./rewrite/format/fragments.js'),
  ]);
  const cache = new Cache('memos');
  const memos = Object.entries({ trees, fragments }).map(([name, memo]) => ({ key: digestOf(place, name), memo }));
  for (const { key, memo } of memos) memo.restore(cache.read(key) ?? '');
  const result = await work();
  for (const { key, memo } of memos) cache.write(key, memo.save());
  return result;
}

function keyOf(place: string, options: FixOptions): string {
  const settings = Object.entries(process.env).filter(([name]) => /^(FOUNDRY|DAPP|HARDHAT)_/.test(name));
  const surroundings = [homedir(), tmpdir(), settings.sort(), process.version];
  return digestOf(place, JSON.stringify([options, surroundings]));
}
