import { join, relative, resolve, sep } from 'node:path';
import { asSettings, asStrings, SOLC_DEFAULTS, type Build, type CompilerSettings, type Settings } from './build.js';
import { isFolder, namesIn, realPath } from './disk.js';
import { readFoundryConfig, readLibraryProfile } from './foundry-config.js';
import { parseRemappings, readRemappingsFile, type Remapping } from './remappings.js';
import { restrictionsOf } from './restrictions.js';
import { versionIn } from './versions.js';

/** Foundry asks for the newest that the compiler knows, which is often newer than the compiler's own default. */
const DEFAULT_EVM_VERSION = 'osaka';

export function readFoundry(root: string): Build | undefined {
  const config = readFoundryConfig(root);
  if (!config) return undefined;
  const { profile } = config;
  const folders = (key: string, ...fallback: string[]): string[] =>
    asStrings(profile[key], fallback).map((folder) => resolve(root, folder));
  const usualOr = (usual: string, other: string): string =>
    !isFolder(join(root, usual)) && isFolder(join(root, other)) ? other : usual;
  const libraryFolders = folders('libs', 'lib');
  const sourceFolders = folders('src', usualOr('src', 'contracts'));
  const testFolders = [...folders('test', 'test'), ...folders('script', 'script')];

  const { DAPP_REMAPPINGS, FOUNDRY_REMAPPINGS } = process.env;
  const fromEnvironment = parseRemappings((DAPP_REMAPPINGS ?? FOUNDRY_REMAPPINGS ?? '').split('\n'), root);
  const declared = [...fromEnvironment.map(asFolders), ...declaredRemappings(root, profile)];
  // No library may take over a part of a name that the project has given, or one of its own folders.
  const ownNames = [...sourceFolders, ...testFolders].map((folder) => `${relative(root, folder)}/`);
  const isFree = ({ context, prefix }: Remapping): boolean =>
    !ownNames.includes(prefix) && !declared.some((own) => own.context === context && prefix.startsWith(own.prefix));
  const implicit = profile.auto_detect_remappings === false ? [] : implicitRemappings(libraryFolders);
  return {
    tool: 'foundry',
    root,
    sourceFolders,
    testFolders,
    libraryFolders,
    outputFolders: [
      ...folders('out', usualOr('out', 'artifacts')),
      ...folders('cache_path', 'cache'),
      ...folders('broadcast', 'broadcast'),
    ],
    includeFolders: folders('include_paths'),
    remappings: [...declared, ...implicit.filter(isFree)],
    compilers: [compilerOf(profile)],
    overrides: new Map(),
    restrictions: restrictionsOf(profile),
    otherVersions: config.profiles.flatMap((other) => compilerOf(other).version ?? []),
    fmt: config.fmt,
  };
}

function compilerOf(profile: Settings): CompilerSettings {
  const runs = ['number', 'bigint'].includes(typeof profile.optimizer_runs)
    ? Number(profile.optimizer_runs)
    : undefined;
  return {
    version: versionIn(asStrings(profile.solc)[0] ?? ''),
    // The optimizer is off by default, but setting its runs turns it on.
    optimizer: typeof profile.optimizer === 'boolean' ? profile.optimizer : Boolean(runs),
    runs: runs ?? SOLC_DEFAULTS.runs,
    viaIR: profile.via_ir === true,
    evmVersion: asStrings(profile.evm_version)[0] ?? DEFAULT_EVM_VERSION,
    optimizerDetails: profile.optimizer_details ? inCamelCase(asSettings(profile.optimizer_details)) : undefined,
    bytecodeHash: asStrings(profile.bytecode_hash)[0],
    appendCBOR: profile.cbor_metadata === false ? false : undefined,
    revertStrings: asStrings(profile.revert_strings)[0],
  };
}

function inCamelCase(table: Settings): Settings {
  const entries = Object.entries(table).map(([key, value]): [string, unknown] => [
    key.replace(/[_-](\w)/g, (_, letter: string) => letter.toUpperCase()),
    asSettings(value) === value ? inCamelCase(asSettings(value)) : value,
  ]);
  return Object.fromEntries(entries);
}

function declaredRemappings(folder: string, profile: Settings): Remapping[] {
  return [...readRemappingsFile(folder), ...parseRemappings(asStrings(profile.remappings), folder)].map(asFolders);
}

/** Foundry reads `a=lib/a` as `a/=lib/a/`, so that it does not catch `ab/`. */
function asFolders(remapping: Remapping): Remapping {
  const { context, prefix, target } = remapping;
  if (prefix.endsWith('/') || prefix.endsWith('.sol')) return remapping;
  return { context, prefix: `${prefix}/`, target: target.endsWith(sep) ? target : target + sep };
}

/** What Foundry derives from `lib/`: each library by its name, with its own remappings and libraries, nearest first. */
export function implicitRemappings(libraryFolders: readonly string[], seen = new Set<string>()): Remapping[] {
  const libraries = libraryFolders
    .filter((folder) => !folder.endsWith('node_modules'))
    .flatMap((folder) => namesIn(folder).map((name) => ({ name, path: join(folder, name) })))
    .filter(({ path }) => isFolder(path) && !seen.has(realPath(path)) && seen.add(realPath(path)))
    .map((library) => ({ ...library, profile: readLibraryProfile(library.path) }));
  if (libraries.length === 0) return [];
  const own = libraries.flatMap(({ name, path, profile }) => {
    const usual = [...asStrings(profile?.src), 'src', 'contracts'].map((inner) => join(path, inner)).filter(isFolder);
    const homes = usual.length > 0 ? [...usual, path] : [path, ...nestedSourceFolders(path, 3)];
    const named = ['lib', 'src', 'contracts'].includes(name) ? [] : homes;
    return [
      ...named.map((home) => ({ context: '', prefix: `${name}/`, target: home + sep })),
      ...(profile ? declaredRemappings(path, profile) : []),
    ];
  });
  const nested = libraries.flatMap(({ path, profile }) =>
    asStrings(profile?.libs, ['lib']).map((folder) => resolve(path, folder)),
  );
  return [...own, ...implicitRemappings(nested, seen)];
}

/** Such as `packages/core/src`, which a library goes by if it has no sources at its top. */
function nestedSourceFolders(folder: string, depth: number): string[] {
  return namesIn(folder)
    .filter((name) => !/^(\..*|lib|node_modules|tests?|demo)$/.test(name) && isFolder(join(folder, name)))
    .flatMap((name) => {
      if (name === 'src') return join(folder, name);
      return depth > 1 ? nestedSourceFolders(join(folder, name), depth - 1) : [];
    });
}
