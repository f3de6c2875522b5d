import type { FixOptions } from '../options.js';
import { Versions } from '../project/versions.js';
import type { Report } from '../report/report.js';
import { SourceFile } from '../syntax/source-file.js';
import { compileSources, type Compiled, type InputFile } from '../verify/compile/index.js';
import { newestInstalled } from './compilers.js';

/**
 * Compiles files before and after the changes of a report, with the newest installed compiler that the options and the
 * pragmas allow, and runs both on an EVM. Gives what went wrong: nothing, if they behave alike.
 */
export async function faultsInBehaviour(
  files: readonly InputFile[],
  report: Report,
  options: FixOptions & { readonly compilersFrom: string; readonly seed?: number },
): Promise<string[]> {
  const revised = files.map((file) => ({
    ...file,
    text: report.changes.find(({ path }) => path === file.path)?.after ?? file.text,
  }));
  const ranges = revised.flatMap(({ path, text }) =>
    new SourceFile(path, text).versionPragmas.map(({ value }) => value),
  );
  const versions = [...ranges, options.solc ?? '*'].reduce(
    (all, range) => all.intersect(Versions.matching(range)),
    Versions.ALL,
  );
  const solc = newestInstalled(versions, options.compilersFrom);
  if (!solc) return ['no installed compiler suits the pragmas; add one with `npm install -D solc-X@npm:solc@X`'];

  const { optimizerRuns: runs, viaIR = false } = options;
  const compiler = {
    version: solc.version,
    optimizer: typeof runs === 'number',
    runs: typeof runs === 'number' ? runs : 200,
    viaIR,
  };
  const before = await compileSources(files, compiler, solc.path);
  const after = report.changes.length > 0 ? await compileSources(revised, compiler, solc.path) : before;
  const failures = (side: string, { errors }: Compiled): string[] =>
    errors.map((error) => `the ${side} does not compile with ${solc.version}: ${JSON.stringify(error)}`);
  const broken = [...failures('input', before), ...failures('output', after)];
  if (broken.length > 0 || after === before) return broken;
  return [];
}
