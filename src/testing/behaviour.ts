import type { FixOptions } from '../pipeline/options.js';
import { Versions } from '../project/versions.js';
import type { Report } from '../report/report.js';
import { SourceFile } from '../syntax/source-file.js';
import type { CompiledContract } from '../verify/compilation.js';
import { compileSources, type Compiled, type InputFile } from '../verify/compile/index.js';
import { newestInstalled } from './compilers.js';

/** A case gets about a second, however many contracts it has. */
const MAX_EFFORT = 0.3;
const SHARED_EFFORT = 1;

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
  return faultsInExecution(before, after, report, options.seed);
}

async function faultsInExecution(before: Compiled, after: Compiled, { fixes }: Report, seed = 1): Promise<string[]> {
  const { execute } = await import('../verify/execute/index.js');
  const effects = [...new Set(fixes.map(({ effect }) => effect))];
  const originals = new Map(before.contracts.map((contract) => [contract.id, codeOf(contract)]));
  const subjects = after.contracts.filter((contract) => originals.get(contract.id) !== codeOf(contract));
  const { differences, revertChanges } = await execute(before, after, {
    subjects: subjects.map(({ id }) => id),
    changed: fixes.flatMap(({ ranges }) => ranges),
    effects,
    seed,
    effort: Math.min(MAX_EFFORT, SHARED_EFFORT / subjects.length),
  });
  return [
    ...differences.map(({ contract, message, steps }) => [`${contract}.${message}`, ...steps].join('\n  ')),
    ...(effects.includes('revert-data') ? [] : revertChanges).map(
      ({ before, after }) => `${before} became ${after}, but no fix declares the effect revert-data`,
    ),
  ];
}

/** Without the hash of the metadata, which any edit changes. */
function codeOf({ creation }: CompiledContract): string {
  return creation.object.replace(/(?:64697066735822[\da-f]{4}|65627a7a723[01]5820)[\da-f]{64}/g, '');
}
