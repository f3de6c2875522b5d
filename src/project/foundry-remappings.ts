// The remappings that `forge remappings` would show, each followed by any other guess at the same name.
import { join, relative, resolve, sep } from 'node:path';
import { asStrings, type Settings } from './build.js';
import { isFolder, namesIn, realPath } from './disk.js';
import { readLibraryProfile } from './foundry-config.js';
import type { Remapping } from './build.js';
import { asFolders, parseRemappings, readRemappingsFile } from './remappings.js';

/** One name that a library brings. */
interface Alias {
  /** The places that it may stand for, the likeliest first. */
  readonly guesses: readonly Remapping[];
  /** The library that declares it, or in whose own `lib/` it was found. */
  readonly owner: string | undefined;
  readonly isDeclared: boolean;
}

export function foundryRemappings(
  root: string,
  profile: Settings,
  libraryFolders: readonly string[],
  ownFolders: readonly string[],
): Remapping[] {
  const { DAPP_REMAPPINGS, FOUNDRY_REMAPPINGS } = process.env;
  const fromEnvironment = parseRemappings((DAPP_REMAPPINGS ?? FOUNDRY_REMAPPINGS ?? '').split('\n'), root);
  const declared = [...fromEnvironment.map(asFolders), ...declaredRemappings(root, profile)];
  if (profile.auto_detect_remappings === false) return declared;
  // No library may take over a part of a name that the project has given, or one of its own folders.
  const ownNames = ownFolders.map((folder) => `${relative(root, folder)}/`);
  const isFree = ({ context, prefix }: Remapping): boolean =>
    !ownNames.includes(prefix) && !declared.some((own) => own.context === context && prefix.startsWith(own.prefix));
  // Where `libs` is not set, Foundry counts node_modules among them.
  const packages = profile.libs === undefined ? [join(root, 'node_modules')] : libraryFolders.filter(holdsPackages);
  const aliases = aliasesIn(libraryFolders);
  const scoped = scopedRemappings(aliases).filter(({ prefix }) => !ownNames.includes(prefix));
  return [
    ...declared,
    ...scoped.flatMap((it) => under(declared, it)),
    ...globalRemappings(aliases, packages).filter(isFree),
  ];
}

function declaredRemappings(folder: string, profile: Settings): Remapping[] {
  return [...readRemappingsFile(folder), ...parseRemappings(asStrings(profile.remappings), folder)].map(asFolders);
}

function holdsPackages(folder: string): boolean {
  return folder.endsWith('node_modules');
}

/** What Foundry derives from `lib/`: each library by its name, with its own remappings and libraries. */
export function implicitRemappings(libraryFolders: readonly string[]): Remapping[] {
  const aliases = aliasesIn(libraryFolders);
  return [...scopedRemappings(aliases), ...globalRemappings(aliases, [])];
}

/**
 * From Foundry 1.8, a library's imports go to its own copy of a dependency: `lib/b/:shared/=lib/b/lib/shared/src/`. A
 * remapping that it declares is kept to it too, if that says where in such a dependency the sources lie.
 */
function scopedRemappings(aliases: readonly Alias[]): Remapping[] {
  const found = aliases.filter(({ isDeclared }) => !isDeclared);
  const refines = ({ guesses: [declared], owner }: Alias): boolean =>
    declared?.context === '' &&
    found.some(
      ({ guesses: [auto], owner: other }) =>
        auto?.prefix === declared.prefix && (other === owner || declared.target.startsWith(auto.target)),
    );
  return [...aliases.filter((alias) => alias.isDeclared && refines(alias)), ...found].flatMap(({ guesses, owner }) =>
    owner === undefined ? [] : guesses.map((remapping) => ({ ...remapping, context: owner + sep })),
  );
}

/** A scoped remapping, unless the project has given that name. The parts of it that the project has given still hold. */
function under(declared: readonly Remapping[], scoped: Remapping): Remapping[] {
  const applying = declared.filter(({ context }) => scoped.context.startsWith(context));
  if (applying.some(({ prefix }) => scoped.prefix.startsWith(prefix))) return [];
  const parts = applying.filter(({ prefix }) => prefix.startsWith(scoped.prefix));
  return [...parts.map((part) => ({ ...part, context: scoped.context })), scoped];
}

/** To all other importers a name means the folder that lies least deep. And `a/` takes in `a/b/`, whoever defines that. */
function globalRemappings(aliases: readonly Alias[], packages: readonly string[]): Remapping[] {
  const inLibraries = aliases.map(({ guesses }) => guesses);
  // Other packages need no remapping to be found, and there may be thousands.
  const names = new Set(inLibraries.flat().flatMap(({ prefix }) => /^[@\w][^/]*/.exec(prefix)?.[0] ?? []));
  const rivals = packages
    .flatMap((folder) => [...names].map((name) => named(name, join(folder, name))))
    .filter(({ target }) => isFolder(target));
  const depthOf = ([first]: readonly Remapping[]): number => first?.target.split(sep).length ?? 0;
  const all = [...inLibraries, ...rivals.map((rival) => [rival])].sort((a, b) => depthOf(a) - depthOf(b)).flat();
  const throughShorter = all.flatMap(({ context, prefix }) => {
    const shorter = all.find((it) => it.context === context && it.prefix !== prefix && prefix.startsWith(it.prefix));
    return shorter ? { context, prefix, target: shorter.target + prefix.slice(shorter.prefix.length) } : [];
  });
  return [...throughShorter, ...all];
}

function named(name: string, folder: string): Remapping {
  return { context: '', prefix: `${name}/`, target: folder + sep };
}

function aliasesIn(libraryFolders: readonly string[]): Alias[] {
  const seen = new Set<string>();
  const aliases: Alias[] = [];
  // Nested folders join the end of this list, so that a library which is linked twice goes by its shallower path.
  const pending: { folder: string; owner?: string }[] = libraryFolders.map((folder) => ({ folder }));
  for (const { folder, owner } of pending) {
    for (const name of holdsPackages(folder) ? [] : namesIn(folder)) {
      const path = join(folder, name);
      if (!isFolder(path) || seen.has(realPath(path))) continue;
      seen.add(realPath(path));
      const profile = readLibraryProfile(path);
      const usual = [...asStrings(profile?.src), 'src', 'contracts'].map((inner) => join(path, inner)).filter(isFolder);
      const homes = usual.length > 0 ? [...usual, path] : [path, ...nestedSourceFolders(path, 3)];
      if (!['lib', 'src', 'contracts'].includes(name)) {
        aliases.push({ guesses: homes.map((home) => named(name, home)), owner, isDeclared: false });
      }
      for (const remapping of profile ? declaredRemappings(path, profile) : []) {
        aliases.push({ guesses: [remapping], owner: path, isDeclared: true });
      }
      pending.push(
        ...asStrings(profile?.libs, ['lib']).map((inner) => ({ folder: resolve(path, inner), owner: path })),
      );
    }
  }
  return aliases;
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
