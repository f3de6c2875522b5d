// Turns files and settings into solc's standard JSON input.
import { dirname, posix } from 'node:path';
import type { Compiler } from '../../analysis/semantics/compilers.js';
import { foldersUp, isInside, relativePath } from '../../project/disk.js';
import { evmVersionFor } from '../../project/evm-versions.js';
import { isAtLeast } from '../../project/versions.js';
import type { CompiledSource } from '../compilation.js';

export interface InputFile extends CompiledSource {
  /** The `path` that each import resolves to. Without it, only relative imports resolve. */
  readonly imports?: ReadonlyMap<string, string> | undefined;
}

/** Paths of the files whose contracts are wanted. */
export interface Selection {
  /** With bytecode. By default, all. */
  readonly code?: readonly string[] | undefined;
  /** With the ABI and storage layout alone, which is many times quicker. */
  readonly interfaces?: readonly string[] | undefined;
}

export interface StandardInput {
  readonly json: string;
  /** By the name under which solc knows it. */
  readonly units: ReadonlyMap<string, CompiledSource>;
}

const INTERFACE = ['abi', 'storageLayout'];
const CODE = ['bytecode', 'deployedBytecode'].flatMap((kind) =>
  ['object', 'sourceMap', 'linkReferences'].map((part) => `evm.${kind}.${part}`),
);

/** The switches of the optimizer that came after the first ones, each with the first solc that takes it. */
const LATER_DETAILS: Record<string, string> = { inliner: '0.8.5', simpleCounterForLoopUncheckedIncrement: '0.8.22' };

/** solc refuses a setting that it does not know, so those are left out, as Foundry does. */
export function supportedSettings(compiler: Compiler): Compiler {
  const { version } = compiler;
  const from = <T>(floor: string, value: T): T | undefined => (isAtLeast(version, floor) ? value : undefined);
  const details = Object.entries(compiler.optimizerDetails ?? {}).filter(([name]) =>
    isAtLeast(version, LATER_DETAILS[name] ?? '0.5.5'),
  );
  return {
    ...compiler,
    viaIR: from('0.7.5', compiler.viaIR) ?? false,
    evmVersion: evmVersionFor(version, compiler.evmVersion),
    optimizerDetails: details.length > 0 ? Object.fromEntries(details) : undefined,
    bytecodeHash: from('0.6.0', compiler.bytecodeHash),
    appendCBOR: from('0.8.18', compiler.appendCBOR),
    revertStrings: from(compiler.revertStrings === 'debug' ? '0.6.3' : '0.6.0', compiler.revertStrings),
  };
}

export function standardInput(files: readonly InputFile[], compiler: Compiler, selection: Selection): StandardInput {
  const nameOf = unitNamer(files);
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const units = new Map(sorted.map(({ path, file, text }) => [nameOf(path), { path, file, text: legible(text) }]));
  const select = (paths: readonly string[], outputs: string[]): [string, object][] =>
    paths.toSorted().map((path) => [nameOf(path), { '*': outputs }]);
  const { appendCBOR, bytecodeHash, revertStrings } = compiler;
  const json = JSON.stringify({
    language: 'Solidity',
    sources: Object.fromEntries([...units].map(([name, { text }]) => [name, { content: text }])),
    settings: {
      remappings: sorted.flatMap((file) => remappingsOf(file, nameOf)),
      optimizer: { enabled: compiler.optimizer, runs: compiler.runs, details: compiler.optimizerDetails },
      // Without the CBOR trailer there is no place for a hash, and solc refuses one.
      metadata: appendCBOR === false ? { appendCBOR, bytecodeHash: 'none' } : bytecodeHash && { bytecodeHash },
      debug: revertStrings && { revertStrings },
      viaIR: compiler.viaIR || undefined,
      evmVersion: compiler.evmVersion,
      outputSelection: Object.fromEntries([
        ...select(selection.interfaces ?? [], INTERFACE),
        ...select(selection.code ?? files.map(({ path }) => path), [...INTERFACE, ...CODE]),
      ]),
    },
  });
  return { json, units };
}

/** solc refuses a BOM, and JSON cannot carry a stray byte. Each gives way to one character, so that offsets hold. */
function legible(text: string): string {
  return text.replace(/^\uFEFF/, ' ').replace(/[\udc80-\udcff]/gu, '?');
}

/** Names files from the folder that holds them all, so that the output is the same wherever the project lies. */
function unitNamer(files: readonly InputFile[]): (path: string) => string {
  const holdsAll = (folder: string): boolean => files.every(({ path }) => isInside(folder, path));
  const root = foldersUp(dirname(files[0]?.path ?? '/')).find(holdsAll) ?? '/';
  // `:` and `=` are the punctuation of a remapping.
  return (path) => relativePath(root, path).replace(/[%:=]/g, encodeURIComponent);
}

/** One remapping for each import that solc would not resolve as the analysis did, with the importer as its context. */
function remappingsOf(file: InputFile, nameOf: (path: string) => string): string[] {
  const importer = nameOf(file.path);
  return [...(file.imports ?? [])].flatMap(([written, path]) => {
    const isRelative = /^\.\.?\//.test(written);
    const sought = isRelative ? posix.join('/', posix.dirname(importer), written).slice(1) : written;
    return sought === nameOf(path) ? [] : `${importer}:${sought}=${nameOf(path)}`;
  });
}
