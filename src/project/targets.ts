// Works out which files the user's paths mean, and which other files belong with them.
import { homedir, tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import picomatch from 'picomatch';
import type { Build } from './build.js';
import { discover, roleOf, type Discovery, type Found } from './discover.js';
import { exists, isFolder, isInside, realPath, relativePath } from './disk.js';
import { findRoot, readBuild } from './root.js';

export interface Survey extends Discovery {
  /** The files to optimise. */
  readonly targets: Found[];
}

/** Folders that hold anything and everything, so that a file lying in one is taken with its siblings alone. */
function isShared(folder: string): boolean {
  return dirname(folder) === folder || [homedir(), tmpdir()].map(realPath).includes(folder);
}

/** The root of the project that `path` is to be analysed with. A dependency belongs to the project that uses it. */
export function rootFor(path: string, cwd: string): string {
  const folder = isFolder(path) ? path : dirname(path);
  const here = findRoot(cwd) ?? cwd;
  if (isInside(here, folder) && !isShared(here)) return here;
  const own = findRoot(folder);
  return own === undefined || isShared(own) ? folder : own;
}

/** With no `paths`, the targets are the sources under `cwd`. `unsaved` is a path that need not exist. */
export function survey(paths: readonly string[], cwd: string, unsaved?: string): Survey {
  const result: Survey = { solidity: [], scripts: [], unreadable: [], leftovers: [], targets: [] };
  const builds = new Map<string, Build>();

  function add(found: Discovery): Found[] {
    result.solidity.push(...found.solidity);
    result.scripts.push(...found.scripts);
    result.unreadable.push(...found.unreadable);
    result.leftovers.push(...found.leftovers);
    return found.solidity;
  }

  function buildFor(path: string): Build {
    const root = rootFor(path, cwd);
    let build = builds.get(root);
    if (!build) {
      builds.set(root, (build = readBuild(root)));
      add(discover(root, build, isFolder(path) || !isShared(root)));
    }
    return build;
  }

  function inFolder(folder: string, isNamed: boolean): Found[] {
    const build = buildFor(folder);
    let inside = result.solidity.filter(({ path }) => isInside(folder, path));
    if (inside.length === 0 && isNamed) inside = add(discover(folder, build));
    const sources = inside.filter(({ role }) => role === 'source');
    return sources.length > 0 || !isNamed || folder === build.root ? sources : inside;
  }

  function oneFile(path: string): Found {
    const outer = buildFor(path);
    const known = result.solidity.find((found) => found.path === path);
    if (known) return known;
    const root = findRoot(dirname(path));
    const isNested = root !== undefined && root !== outer.root && isInside(outer.root, root);
    const role = roleOf(path, outer);
    const build = isNested && role !== 'dependency' ? readBuild(root) : outer;
    const found = { path, build, role: roleOf(path, build) };
    result.solidity.push(found);
    return found;
  }

  function matching(glob: string): Found[] {
    const base = resolve(cwd, picomatch.scan(glob).base);
    const matches = picomatch(relativePath(cwd, resolve(cwd, glob)));
    return isFolder(base) ? inFolder(base, true).filter(({ path }) => matches(relativePath(cwd, path))) : [];
  }

  if (unsaved !== undefined) result.targets.push(oneFile(resolve(cwd, unsaved)));
  else if (paths.length === 0) result.targets.push(...inFolder(cwd, false));
  for (const named of paths) {
    const path = resolve(cwd, named);
    const isGlob = picomatch.scan(named).isGlob && !exists(path);
    if (!isGlob && !isFolder(path)) {
      if (!exists(path)) result.unreadable.push({ path, cause: 'no such file or folder' });
      else if (!path.endsWith('.sol')) result.unreadable.push({ path, cause: 'not a Solidity (.sol) file' });
      else result.targets.push(oneFile(path));
      continue;
    }
    const found = isGlob ? matching(named) : inFolder(path, true);
    if (found.length === 0) result.unreadable.push({ path, cause: 'no Solidity sources here' });
    result.targets.push(...found);
  }
  return result;
}
