import { join, resolve, sep } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { asSettings, asStrings, SOLC_DEFAULTS, type Build, type CompilerSettings, type Settings } from './build.js';
import { isFolder, namesIn, readConfigText, realPath } from './disk.js';
import { ConfigError } from './problem.js';
import { parseRemappings, readRemappingsFile, type Remapping } from './remappings.js';
import { versionIn } from './versions.js';

export function readFoundry(root: string): Build | undefined {
  const config = readToml(root);
  if (!config) return undefined;
  const profile = profileOf(config, process.env.FOUNDRY_PROFILE);
  const folders = (key: string, ...fallback: string[]): string[] =>
    asStrings(profile[key], fallback).map((folder) => resolve(root, folder));
  const usesContracts = !isFolder(join(root, 'src')) && isFolder(join(root, 'contracts'));
  const libraryFolders = folders('libs', 'lib');
  return {
    tool: 'foundry',
    root,
    sourceFolders: folders('src', usesContracts ? 'contracts' : 'src'),
    testFolders: [...folders('test', 'test'), ...folders('script', 'script')],
    libraryFolders,
    outputFolders: [...folders('out', 'out'), ...folders('cache_path', 'cache'), ...folders('broadcast', 'broadcast')],
    remappings: [
      ...declaredRemappings(root, profile),
      ...(profile.auto_detect_remappings === false ? [] : implicitRemappings(libraryFolders)),
    ],
    compilers: [compilerOf(profile)],
    overrides: new Map(),
    otherVersions: Object.values(asSettings(config.profile)).flatMap(
      (other) => compilerOf(asSettings(other)).version ?? [],
    ),
    fmt: config.fmt || profile.fmt ? { ...asSettings(config.fmt), ...asSettings(profile.fmt) } : undefined,
  };
}

function readToml(folder: string): Settings | undefined {
  const file = join(folder, 'foundry.toml');
  const text = readConfigText(file);
  try {
    return text === undefined ? undefined : parse(text, { integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new ConfigError({
      file,
      line: error.line,
      column: error.column,
      message: error.message.split('\n')[0] ?? '',
    });
  }
}

/** Early Foundry wrote `[default]` for `[profile.default]`, and any key may be spelled with hyphens. */
function profileOf(config: Settings, name = 'default'): Settings {
  const profiles = asSettings(config.profile);
  const entries = [config.default, profiles.default, profiles[name]].flatMap((table) =>
    Object.entries(asSettings(table)),
  );
  return Object.fromEntries(entries.map(([key, value]) => [key.replaceAll('-', '_'), value]));
}

function compilerOf(profile: Settings): CompilerSettings {
  const runs = ['number', 'bigint'].includes(typeof profile.optimizer_runs)
    ? Number(profile.optimizer_runs)
    : undefined;
  return {
    version: versionIn(asStrings(profile.solc ?? profile.solc_version)[0] ?? ''),
    // The optimizer is off by default, but setting its runs turns it on.
    optimizer: typeof profile.optimizer === 'boolean' ? profile.optimizer : Boolean(runs),
    runs: runs ?? SOLC_DEFAULTS.runs,
    viaIR: profile.via_ir === true,
    evmVersion: asStrings(profile.evm_version)[0],
  };
}

function declaredRemappings(folder: string, profile: Settings): Remapping[] {
  return [...readRemappingsFile(folder), ...parseRemappings(asStrings(profile.remappings), folder)];
}

/** What Foundry derives from `lib/`: each library by its name, with its own remappings and libraries, nearest first. */
export function implicitRemappings(libraryFolders: readonly string[], seen = new Set<string>()): Remapping[] {
  const libraries = libraryFolders
    .filter((folder) => !folder.endsWith('node_modules'))
    .flatMap((folder) => namesIn(folder).map((name) => ({ name, path: join(folder, name) })))
    .filter(({ path }) => isFolder(path) && !seen.has(realPath(path)) && seen.add(realPath(path)));
  if (libraries.length === 0) return [];
  const own = libraries.flatMap(({ name, path }) => [
    ...['src', 'contracts', ''].map((inner) => ({ context: '', prefix: `${name}/`, target: join(path, inner) + sep })),
    ...declaredRemappings(path, libraryProfile(path)),
  ]);
  const nested = libraries.map(({ path }) => join(path, 'lib'));
  return [...own, ...implicitRemappings(nested, seen)];
}

/** A fault in a dependency's configuration is not the user's to mend, so it only costs that dependency's remappings. */
function libraryProfile(folder: string): Settings {
  try {
    return profileOf(readToml(folder) ?? {});
  } catch (error) {
    if (error instanceof ConfigError) return {};
    throw error;
  }
}
