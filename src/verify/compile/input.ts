// Turns files and settings into solc's standard JSON input.
import { dirname, posix } from 'node:path';
import type { Compiler } from '../../analysis/compilers.js';
import { foldersUp, isInside, relativePath } from '../../project/disk.js';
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

/** Newest first, each with the first solc that knows it. */
const EVM_VERSIONS = [
  ['osaka', '0.8.29'],
  ['prague', '0.8.27'],
  ['cancun', '0.8.24'],
  ['shanghai', '0.8.20'],
  ['paris', '0.8.18'],
  ['london', '0.8.7'],
  ['berlin', '0.8.5'],
  ['istanbul', '0.5.14'],
  ['petersburg', '0.5.5'],
  ['constantinople', '0.4.21'],
  ['byzantium', '0.4.21'],
] as const;

/** Leaves out what this version cannot be asked for, as Foundry does: it then takes its own default. */
export function supportedSettings(compiler: Compiler): Compiler {
  const { version } = compiler;
  const evmVersion = compiler.evmVersion?.toLowerCase();
  const floor = EVM_VERSIONS.find(([name]) => name === evmVersion)?.[1] ?? '0.4.21';
  return {
    ...compiler,
    viaIR: compiler.viaIR && isAtLeast(version, '0.7.5'),
    evmVersion: isAtLeast(version, floor) ? (EVM_SPELLINGS[evmVersion ?? ''] ?? evmVersion) : undefined,
  };
}

const EVM_SPELLINGS: Record<string, string> = {
  tangerinewhistle: 'tangerineWhistle',
  spuriousdragon: 'spuriousDragon',
};

export function standardInput(files: readonly InputFile[], compiler: Compiler, selection: Selection): StandardInput {
  const nameOf = unitNamer(files);
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const units = new Map(sorted.map(({ path, file, text }) => [nameOf(path), { path, file, text: legible(text) }]));
  const select = (paths: readonly string[], outputs: string[]): [string, object][] =>
    paths.toSorted().map((path) => [nameOf(path), { '*': outputs }]);
  const json = JSON.stringify({
    language: 'Solidity',
    sources: Object.fromEntries([...units].map(([name, { text }]) => [name, { content: text }])),
    settings: {
      remappings: sorted.flatMap((file) => remappingsOf(file, nameOf)),
      optimizer: { enabled: compiler.optimizer, runs: compiler.runs },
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
