import { dirname, join, resolve, sep } from 'node:path';
import type { Build, Remapping } from './build.js';
import { foldersUp, isFile, isInside, readConfigText, realPath, relativePath, resolveModule } from './disk.js';
import { readManifest } from './manifest.js';

/** Reads remappings whose paths are relative to `folder`. */
export function parseRemappings(lines: readonly string[], folder: string): Remapping[] {
  const absolute = (path: string): string => resolve(folder, path) + (path.endsWith('/') ? sep : '');
  return lines.flatMap((line) => {
    const [, context, prefix, target] = /^(?:([^:=]*):)?([^=#]+)=(.*)$/.exec(line.trim()) ?? [];
    if (prefix === undefined || target === undefined) return [];
    // Foundry supplies the slash that `a/=lib/a` leaves out. An empty target just takes the prefix off.
    const slash = prefix.trim().endsWith('/') && !target.endsWith('/') ? '/' : '';
    return {
      context: context ? absolute(context) : '',
      prefix: prefix.trim(),
      target: absolute(target.trim() ? target.trim() + slash : './'),
    };
  });
}

export function readRemappingsFile(folder: string): Remapping[] {
  return parseRemappings(readConfigText(join(folder, 'remappings.txt'))?.split(/[\r\n]+/) ?? [], folder);
}

/** Foundry and Hardhat 3 read `a=lib/a` as `a/=lib/a/`, so that it does not catch `ab/`. */
export function asFolders(remapping: Remapping): Remapping {
  const { context, prefix, target } = remapping;
  if (prefix.endsWith('/') || prefix.endsWith('.sol')) return remapping;
  return { context, prefix: `${prefix}/`, target: target.endsWith(sep) ? target : target + sep };
}

/** The file that `import "path"` in `importer` refers to, with its links not yet followed. */
export function resolveImport(path: string, importer: string, build: Build, exists = isFile): string | undefined {
  const found = candidatesFor(path, importer, build).find((file) => exists(file));
  return found ?? (build.beside && resolveImport(path, importer, build.beside, exists));
}

/** Best first. The later ones are more lenient than the build tool, which would have failed by then. */
function candidatesFor(path: string, importer: string, build: Build): string[] {
  const { tool, root, remappings, libraryFolders, includeFolders = [] } = build;
  const folders = [...new Set([dirname(importer), dirname(realPath(importer))])];
  const under = (list: readonly string[]): string[] => list.map((folder) => resolve(folder, path));
  if (path.startsWith('./') || path.startsWith('../')) {
    const plain = under(folders);
    // solc remaps a relative import too, once it has made it relative to the root.
    return [...remap(relativePath(root, plain[0] ?? path), importer, remappings), ...plain];
  }
  // Only Hardhat 3 gives a package its own copy of a dependency. The other tools look from the root, whoever imports.
  const starts = tool === 'none' || build.resolvesAsHardhat3 ? folders : [root, ...folders];
  const packages = [...new Set(starts.flatMap(foldersUp))].map((folder) => join(folder, 'node_modules'));
  const local = under([root, ...includeFolders, ...libraryFolders]);
  if (build.resolvesAsHardhat3) return [...asHardhat3(path, importer, build, packages), ...local];
  // Foundry lets a library import its own files by their path from its top, as in "src/Token.sol".
  const above = tool === 'foundry' ? foldersUp(dirname(importer)).slice(1) : [];
  const tops = above.filter((top) => libraryFolders.some((libraries) => isInside(libraries, top)));
  // It also looks from the top of the importer's source or test folder. Truffle looks beside the importer.
  const homes = [...build.sourceFolders, ...build.testFolders].filter((home) => isInside(home, importer));
  const near = tool === 'foundry' ? [...homes, ...folders] : [...folders, ...homes];
  return [...remap(path, importer, remappings), ...local, ...under(packages), ...under(tops), ...under(near)];
}

function asHardhat3(path: string, importer: string, build: Build, packages: readonly string[]): string[] {
  const installed = (name: string): string[] => packages.map((folder) => join(folder, name));
  // A target in node_modules stands for that package, wherever it was installed.
  const mapped = (remappings: readonly Remapping[]): string[] =>
    remap(path, importer, remappings.map(asFolders)).flatMap((file) => {
      const [, ...inner] = file.split(`${sep}node_modules${sep}`);
      return [file, ...inner.slice(-1).flatMap(installed)];
    });
  const own = remappingsAbove(importer, build);
  const inPackages = [
    ...exported(path, importer, packages),
    ...installed(path),
    // Hardhat supplies the `exports` that forge-std lacks.
    ...(path.startsWith('forge-std/') ? installed(path.replace('/', '/src/')) : []),
  ];
  // The project's remappings are not meant for its packages.
  return relativePath(build.root, importer).split('/').includes('node_modules')
    ? [...mapped(own), ...inPackages, ...mapped(build.remappings)]
    : [...mapped([...build.remappings, ...own]), ...inPackages];
}

/** Where Node finds a file of a package, which its `exports` may put anywhere. Nothing is loaded. */
function exported(path: string, importer: string, packages: readonly string[]): string[] {
  const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? '';
  if (!packages.some((folder) => readManifest(join(folder, name)).exports)) return [];
  try {
    return [resolveModule(path, realPath(importer))];
  } catch {
    return [];
  }
}

/** From each remappings.txt above a file, as far as the top of its package. The project's own is in the build. */
function remappingsAbove(importer: string, { root }: Build): Remapping[] {
  const folders = foldersUp(dirname(importer));
  const top = folders.findIndex((folder) => isInside(folder, root) || folder.endsWith(`${sep}node_modules`));
  return folders
    .slice(0, top)
    .flatMap((folder) => readRemappingsFile(folder).map((own) => ({ ...own, context: own.context || folder + sep })));
}

/** Where the remappings send a path, best match first: the longest context, then the longest prefix. */
function remap(path: string, importer: string, remappings: readonly Remapping[]): string[] {
  return remappings
    .filter(({ context, prefix }) => importer.startsWith(context) && path.startsWith(prefix))
    .sort((a, b) => b.context.length - a.context.length || b.prefix.length - a.prefix.length)
    .map(({ prefix, target }) => resolve(target + path.slice(prefix.length)));
}
