import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Compiler } from '../../analysis/semantics/compilers.js';
import { digestOf, type Cache } from '../../project/cache.js';
import type { Compilation } from '../compilation.js';
import { standardInput, supportedSettings, type InputFile, type Selection } from './input.js';
import { readOutput, type Output, type RawOutput } from './output.js';
import { runSolc, SolcFailure } from './solc.js';

export type { InputFile } from './input.js';
export type { Diagnostic } from './output.js';
export { SolcFailure };

/** With any `errors`, there is no code to run. */
export type Compiled = Compilation & Output;

export interface CompileOptions extends Selection {
  readonly cache?: Cache | undefined;
}

/**
 * Compiles files that are held in memory; nothing is read from disk. `solc` is the path of a solc-js package (see
 * `solcPackage`), a soljson file or a native binary, whose version is `compiler.version`. Compilers run off the main
 * thread and stay warm, so calls may overlap. Faults in the source come back as `errors`; only a compiler that breaks
 * down throws, with a `SolcFailure`.
 *
 *     const file = { path: '/p/A.sol', file: 'A.sol', text: 'contract A {}' };
 *     await compileSources([file], { ...SOLC_DEFAULTS, version: '0.8.19' }, solcPackage('solc-0.8.19'));
 */
export async function compileSources(
  files: readonly InputFile[],
  compiler: Compiler,
  solc: string,
  options: CompileOptions = {},
): Promise<Compiled> {
  const settings = supportedSettings(compiler);
  const { json, units } = standardInput(files, settings, options);
  const key = digestOf(compiler.version, solc, json);
  const cached = options.cache?.read(key);
  const answer = cached ?? (await runSolc(solc, json));
  const output = readOutput(parseAnswer(answer, solc), units);
  // An error without a place may be the machine's, such as a lack of memory.
  if (cached === undefined && output.errors.every(({ path }) => path)) options.cache?.write(key, answer);
  return { compiler: settings, ...output };
}

/** The folder of a solc-js package that is installed along with solfix, by its npm name or alias. */
export function solcPackage(name = 'solc'): string {
  return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
}

function parseAnswer(answer: string, solc: string): RawOutput {
  try {
    // solcjs on the command line prints a notice first.
    return JSON.parse(answer.slice(answer.indexOf('{'))) as RawOutput;
  } catch {
    throw new SolcFailure(`the compiler at ${solc} did not answer in standard JSON`);
  }
}
