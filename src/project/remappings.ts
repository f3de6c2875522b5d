import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import type { Build } from './build.js';
import { foldersUp, isFile, isInside, readConfigText, realPath, relativePath } from './disk.js';
import { readManifest } from './manifest.js';

/** solc's `context:prefix=target`. Context and target are absolute, and keep any trailing slash. */
export interface Remapping {
  readonly context: string;
  readonly prefix: string;
  readonly target: string;
}

/** Reads remappings whose paths are relative to `folder`. */
export function parseRemappings(lines: readonly string[], folder: string): Remapping[] {
  const absolute = (path: string): string => resolve(folder, path) + (path.endsWith('/') ? sep : '');
  return lines.flatMap((line) => {
    const [, context, prefix, target] = /^(?:([^:=]*):)?([^=#]+)=(.*)$/.exec(line.trim()) ?? [];
    if (prefix === undefined || target === undefined) return [];
    // Foundry supplies the slash that `a/=lib/a` leaves out.
    const slash = prefix.trim().endsWith('/') && !target.endsWith('/') ? '/' : '';
    return {
      context: context ? absolute(context) : '',
      prefix: prefix.trim(),
      target: absolute(target.trim() + slash),
    };
  });
}

export function readRemappingsFile(folder: string): Remapping[] {
  return parseRemappings(readConfigText(join(folder, 'remappings.txt'))?.split(/[\r\n]+/) ?? [], folder);
}

/** The file that `import "path"` in `importer` refers to, with its links not yet followed. */
export function resolveImport(path: string, importer: string, build: Build, exists = isFile): string | undefined {
  const folders = [...new Set([dirname(importer), dirname(realPath(importer))])];
  if (path.startsWith('./') || path.startsWith('../')) {
    const plain = folders.map((folder) => resolve(folder, path));
    // solc remaps a relative import too, once it has made it relative to the root.
    return [...remap(relativePath(build.root, plain[0] ?? path), importer, build), ...plain].find((file) =>
      exists(file),
    );
  }
  const packages = folders.flatMap(foldersUp).map((folder) => join(folder, 'node_modules'));
  const { root, libraryFolders, includeFolders = [] } = build;
  const unmapped = [root, ...includeFolders, ...libraryFolders, ...packages].map((folder) => resolve(folder, path));
  const mapped = remap(path, importer, build);
  if (!build.resolvesAsHardhat3) return [...mapped, ...unmapped].find((file) => exists(file));
  // A target in node_modules stands for that package, wherever it was installed.
  const installed = mapped.flatMap((file) => {
    const [, ...inner] = file.split(`${sep}node_modules${sep}`);
    return [file, ...inner.slice(-1).flatMap((name) => packages.map((folder) => join(folder, name)))];
  });
  return [...installed, ...exported(path, importer, packages), ...unmapped].find((file) => exists(file));
}

/** Where Node finds a file of a package, which its `exports` may put anywhere. Nothing is loaded. */
function exported(path: string, importer: string, packages: readonly string[]): string[] {
  const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? '';
  if (!packages.some((folder) => readManifest(join(folder, name)).exports)) return [];
  try {
    return [createRequire(realPath(importer)).resolve(path)];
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
function remap(path: string, importer: string, build: Build): string[] {
  return (build.resolvesAsHardhat3 ? [...build.remappings, ...remappingsAbove(importer, build)] : build.remappings)
    .filter(({ context, prefix }) => importer.startsWith(context) && path.startsWith(prefix))
    .sort((a, b) => b.context.length - a.context.length || b.prefix.length - a.prefix.length)
    .map(({ prefix, target }) => resolve(target + path.slice(prefix.length)));
}
