import { dirname, join, resolve, sep } from 'node:path';
import type { Build } from './build.js';
import { foldersUp, isFile, readConfigText, realPath, relativePath } from './disk.js';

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
  const unmapped = [build.root, ...build.libraryFolders, ...packages].map((folder) => resolve(folder, path));
  return [...remap(path, importer, build), ...unmapped].find((file) => exists(file));
}

/** Where the remappings send a path, best match first: the longest context, then the longest prefix. */
function remap(path: string, importer: string, build: Build): string[] {
  return build.remappings
    .filter(({ context, prefix }) => importer.startsWith(context) && path.startsWith(prefix))
    .sort((a, b) => b.context.length - a.context.length || b.prefix.length - a.prefix.length)
    .map(({ prefix, target }) => resolve(target + path.slice(prefix.length)));
}
