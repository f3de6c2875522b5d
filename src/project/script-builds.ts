// Hardhat and Truffle, whose configurations are scripts.
import { join, resolve } from 'node:path';
import { asSettings, asStrings, SOLC_DEFAULTS, type Build, type CompilerSettings, type Settings } from './build.js';
import { isFile, readConfigText } from './disk.js';
import { readRemappingsFile } from './remappings.js';
import { exportedValue, INCOMPLETE, OPAQUE } from './script-config.js';
import { versionIn } from './versions.js';

export const HARDHAT_CONFIGS = ['ts', 'js', 'cjs', 'mjs', 'cts', 'mts'].map((ending) => `hardhat.config.${ending}`);
export const TRUFFLE_CONFIGS = ['truffle-config.js', 'truffle.js'];

// What each tool compiles with when its configuration names no compiler.
const HARDHAT_DEFAULT = '0.7.3';
const TRUFFLE_DEFAULT = '0.5.16';

export function readHardhat(root: string): Build | undefined {
  const found = readScript(root, HARDHAT_CONFIGS);
  if (!found) return undefined;
  const { config, isWhole } = found;
  const solidity = config.solidity ?? (isWhole ? HARDHAT_DEFAULT : OPAQUE);
  // Hardhat 3 has build profiles, and deploys with `production`.
  const profiles = asSettings(asSettings(solidity).profiles);
  const chosen = profiles.production ?? profiles.default ?? solidity;
  const compilers = hardhatCompilers(chosen);
  const paths = asSettings(config.paths);
  const folders = (value: unknown, fallback: string): string[] =>
    asStrings(asSettings(value).solidity ?? value, [fallback]).map((folder) => resolve(root, folder));
  return {
    tool: 'hardhat',
    root,
    sourceFolders: folders(paths.sources, 'contracts'),
    testFolders: folders(paths.tests, 'test'),
    libraryFolders: [],
    outputFolders: [...folders(paths.artifacts, 'artifacts'), ...folders(paths.cache, 'cache')],
    remappings: readRemappingsFile(root),
    compilers,
    overrides: new Map(
      Object.entries(asSettings(asSettings(chosen).overrides)).map(([path, entry]) => [
        resolve(root, path),
        compilerOf(entry),
      ]),
    ),
    otherVersions: Object.values(profiles).flatMap((profile) => {
      const [only, ...more] = hardhatCompilers(profile);
      return more.length === 0 ? (only?.version ?? []) : [];
    }),
    opaqueConfig: compilers.some(({ version }) => !version) ? found.file : undefined,
  };
}

export function readTruffle(root: string): Build | undefined {
  const found = readScript(root, TRUFFLE_CONFIGS);
  if (!found) return undefined;
  const { config, isWhole } = found;
  const solc = asSettings(config.compilers).solc ?? config.solc;
  const isPlain = isWhole && config.compilers !== OPAQUE && solc !== OPAQUE;
  const version = asSettings(solc).version ?? (isPlain ? TRUFFLE_DEFAULT : OPAQUE);
  const folder = (key: string, fallback: string): string => resolve(root, asStrings(config[key])[0] ?? fallback);
  // A range, "pragma" or "native" pins nothing.
  const pinned = typeof version === 'string' && /^v?\d/.test(version) ? version : undefined;
  return {
    tool: 'truffle',
    root,
    sourceFolders: [folder('contracts_directory', 'contracts')],
    testFolders: [folder('test_directory', 'test'), folder('migrations_directory', 'migrations')],
    libraryFolders: [],
    outputFolders: [folder('contracts_build_directory', 'build')],
    remappings: [],
    compilers: [compilerOf({ version: pinned, settings: asSettings(solc).settings ?? solc })],
    overrides: new Map(),
    otherVersions: [],
    opaqueConfig: version === OPAQUE ? found.file : undefined,
  };
}

function readScript(root: string, names: string[]): { file: string; config: Settings; isWhole: boolean } | undefined {
  const file = names.map((name) => join(root, name)).find(isFile);
  if (!file) return undefined;
  const value = exportedValue(readConfigText(file) ?? '', file);
  const config = asSettings(value);
  return { file, config, isWhole: value !== OPAQUE && !(INCOMPLETE in config) };
}

function hardhatCompilers(solidity: unknown): CompilerSettings[] {
  const listed = asSettings(solidity).compilers ?? solidity;
  return (Array.isArray(listed) ? listed : [listed]).map(compilerOf);
}

function compilerOf(entry: unknown): CompilerSettings {
  const { version, settings } = typeof entry === 'string' ? { version: entry, settings: {} } : asSettings(entry);
  const { optimizer, viaIR, evmVersion } = asSettings(settings);
  const { enabled, runs } = asSettings(optimizer);
  return {
    version: versionIn(asStrings(version)[0] ?? ''),
    // A switch that depends on the environment is taken to be on, as it is for a deployment.
    optimizer: enabled === true || enabled === OPAQUE,
    runs: typeof runs === 'number' ? runs : SOLC_DEFAULTS.runs,
    viaIR: viaIR === true || viaIR === OPAQUE,
    evmVersion: asStrings(evmVersion)[0],
  };
}
