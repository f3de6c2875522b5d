// Lends the dependencies that are installed in the user's checkout to a bare copy of a commit.
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUp, isFolder, isInside, namesIn, realPath } from '../project/disk.js';
import { BUILD_CONFIGS, CONFIG_NAME, readBuild } from '../project/root.js';

const SIGNS_OF_A_PROJECT = [...BUILD_CONFIGS, CONFIG_NAME, 'package.json', 'remappings.txt'];

interface Loan {
  /** The top of the user's checkout. */
  readonly from: string;
  /** The top of the copy. Its parent folder is the copy's own too. */
  readonly to: string;
  /** Every path in the commit. */
  readonly names: readonly string[];
  readonly submodules: readonly string[];
}

function link(target: string, path: string): void {
  const nearest = foldersUp(path).find((folder) => existsSync(folder)) ?? path;
  // Below a link that was made earlier lies the user's checkout.
  if (!isFolder(target) || nearest === path || !isFolder(nearest) || realPath(nearest) !== nearest) return;
  if (namesIn(nearest).includes(relative(nearest, path).split(sep)[0] ?? '')) return;
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

export function linkDependencies({ from, to, names, submodules }: Loan): void {
  const installed = (path: string): string => join(from, relative(to, path));
  const lend = (path: string): void => {
    if (isInside(to, path)) link(installed(path), resolve(path));
  };

  /** A package of the same workspace leads to the copy, or else the analysis would miss who inherits from it. */
  function lendPackages(folder: string, path: string): void {
    for (const name of namesIn(folder)) {
      const real = realPath(join(folder, name));
      const route = relative(from, real);
      const isOwn = isInside(from, real) && !route.split(sep).includes('node_modules') && isFolder(join(to, route));
      if (name.startsWith('@')) lendPackages(real, join(path, name));
      else link(isOwn ? join(to, route) : real, join(path, name));
    }
  }

  for (const name of submodules) lend(join(to, name));
  const projects = names.filter((name) => SIGNS_OF_A_PROJECT.includes(basename(name)));
  for (const root of new Set([to, ...projects.map((name) => join(to, dirname(name)))])) {
    lendPackages(installed(join(root, 'node_modules')), join(root, 'node_modules'));
    for (const path of librariesOf(root, installed)) lend(path);
  }
  for (const folder of foldersUp(from).slice(1)) {
    lendPackages(join(folder, 'node_modules'), join(dirname(to), 'node_modules'));
  }
}

/** Each package in a library folder, and whatever else the remappings point at. */
function librariesOf(root: string, installed: (path: string) => string): string[] {
  try {
    const { libraryFolders, remappings, sourceFolders } = readBuild(root);
    const folders = [...new Set([...libraryFolders, join(root, 'lib'), join(root, 'dependencies')])];
    const packages = folders.flatMap((folder) => namesIn(installed(folder)).map((name) => join(folder, name)));
    const isSource = (path: string): boolean => sourceFolders.some((own) => own !== root && isInside(own, path));
    return [...packages, ...remappings.map(({ target }) => target)].filter((path) => !isSource(path));
  } catch {
    // A faulty configuration is reported by the run, if it is one that the run reads.
    return [];
  }
}
