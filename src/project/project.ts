import { checkSize } from '../syntax/limits.js';
import { SourceFile } from '../syntax/source-file.js';
import { Lines, SourceError } from '../syntax/text.js';
import { TOOL_NAMES, type Build, type Remapping } from './build.js';
import { applyFlags, versionOfSolc, type CompilerFlags } from './compiler-flags.js';
import { isInMockFolder, type Found, type Role } from './discover.js';
import { isFile, isFolder, isInside, realPath, relativePath } from './disk.js';
import { decode } from './encoding.js';
import { observe } from './observations.js';
import type { PassedOver } from './passed-over.js';
import { causeOf, UsageError, type Problem } from './problem.js';
import { resolveImport } from './remappings.js';
import type { Script } from './scripts.js';
import { survey } from './targets.js';

/** One Solidity file of the project or of a dependency, as it was read. */
export interface Source {
  /** Absolute, with links followed: a file that is reached in two ways is one source. */
  readonly path: string;
  /** Relative to the working directory. */
  readonly name: string;
  readonly role: Role;
  readonly build: Build;
  /** Whether this run may change it. */
  readonly isTarget: boolean;
  /** Whether it is a test's own contract, which is edited where a fix to a target needs that. Mocks are not. */
  readonly followsFixes?: boolean;
  /** Empty if the file could not be read. */
  readonly text: string;
  /** The `path` that each import resolves to, by the path as written. An unresolved import is absent. */
  readonly imports: ReadonlyMap<string, string>;
  /** Exactly one of `file` and `problem` is set. */
  readonly file?: SourceFile;
  readonly problem?: Problem;
}

export interface Project {
  readonly cwd: string;
  readonly sources: ReadonlyMap<string, Source>;
  readonly scripts: readonly Script[];
  /** Named paths and folders that could not be read. */
  readonly problems: readonly Problem[];
  /** The paths of what interrupted writes left behind. */
  readonly leftovers: readonly string[];
  /** What lies among the targets but is not the project's own product, by its path from `cwd`. */
  readonly passedOver: readonly PassedOver[];
  /** Whether a fix may edit a file: a target, or a test that has to follow one. */
  canChange(path: string): boolean;
}

export interface ProjectRequest extends Omit<CompilerFlags, 'solc'> {
  /** Absolute, with links followed. */
  readonly cwd: string;
  readonly paths: readonly string[];
  /** A version, or the path of a compiler from `folder`. */
  readonly solc: { readonly name: string; readonly folder: string } | undefined;
  /** These go before the build's own. */
  readonly remappings: readonly Remapping[];
  readonly isExcluded: (path: string) => boolean;
  /** Content to use in place of a file's, as the only target. */
  readonly stdin?: { readonly path: string; readonly content: string | Uint8Array } | undefined;
}

/** Reads the targets, the rest of their project, and whatever those import. */
export function loadProject(request: ProjectRequest): Project {
  const { cwd, stdin, isExcluded } = request;
  const found = survey(request.paths, cwd, stdin?.path);
  const missing = found.targets.length === 0 ? missingSourceFolder(found.builds, cwd) : undefined;
  const isEmpty = [found.targets, found.unreadable, found.passedOver].every(({ length }) => length === 0);
  if (isEmpty || (missing && request.paths.length === 0)) {
    const remedy = missing ?? 'run solfix in a project, or name the files or folders to fix';
    throw new UsageError(`no Solidity sources here; ${remedy}`);
  }
  const targets = new Set(found.targets.filter(({ path }) => !isExcluded(path)).map(({ path }) => realPath(path)));
  const foreign = new Set([
    ...found.solidity.flatMap(({ path, passedOver }) => (passedOver ? realPath(path) : [])),
    ...found.scripts.flatMap(({ path, isForeign }) => (isForeign ? path : [])),
  ]);
  const isOpen = (path: string): boolean => !stdin && !isExcluded(path) && !foreign.has(path);
  const configure = configurer(request);
  const unsaved = stdin && realPath(found.targets[0]?.path ?? '');

  const sources = new Map<string, Source>();
  const pending = [...found.targets, ...found.solidity].map((entry) => ({ ...entry, build: configure(entry.build) }));
  for (const entry of pending) {
    const path = realPath(entry.path);
    if (sources.has(path)) continue;
    // A patch cannot be applied through a link, so a file goes by its real name wherever that is in reach.
    const name = relativePath(cwd, isInside(cwd, path) ? path : entry.path);
    const read = readSource(path, name, path === unsaved ? stdin?.content : undefined);
    const imports = new Map<string, string>();
    for (const { value } of read.file?.imports ?? []) {
      const imported = resolveImport(value, entry.path, entry.build);
      if (imported === undefined) continue;
      imports.set(value, realPath(imported));
      pending.push({ path: imported, build: entry.build, role: 'dependency' } satisfies Found);
    }
    sources.set(path, {
      path,
      name,
      role: entry.role,
      build: entry.build,
      isTarget: targets.has(path),
      followsFixes: entry.role === 'support' && isOpen(path) && !isInMockFolder(path, entry.build),
      imports,
      ...read,
    });
  }
  return {
    cwd,
    sources: new Map([...sources].sort(([, a], [, b]) => (a.name < b.name ? -1 : 1))),
    scripts: found.scripts,
    leftovers: found.leftovers,
    passedOver: found.passedOver
      .filter(({ path }) => !isExcluded(path))
      .map(({ path, kind }) => ({ path: relativePath(cwd, path), kind })),
    canChange: (path) => targets.has(path) || (isOpen(path) && sources.get(path)?.role !== 'dependency'),
    problems: found.unreadable.map(({ path, cause }) => ({
      file: relativePath(cwd, path) || '.',
      line: 1,
      column: 1,
      message: cause,
    })),
  };
}

function missingSourceFolder(builds: readonly Build[], cwd: string): string | undefined {
  const build = builds.find(({ sourceFolders }) => !sourceFolders.some(isFolder));
  const names = build?.sourceFolders.map((folder) => `"${relativePath(cwd, folder)}"`).join(' or ');
  return build && `${TOOL_NAMES[build.tool]}’s source folder ${names ?? ''} does not exist`;
}

/** The project with one source marked as unusable. */
export function withProblem(project: Project, path: string, error: SourceError): Project {
  const source = project.sources.get(path) as Source;
  const broken = { ...source, file: undefined, problem: problemAt(source.name, source.text, error) };
  return { ...project, sources: new Map(project.sources).set(path, broken) };
}

function problemAt(file: string, text: string, error: SourceError): Problem {
  return { file, ...new Lines(text).positionAt(error.offset), message: error.message };
}

function readSource(
  path: string,
  name: string,
  content?: string | Uint8Array,
): Pick<Source, 'text' | 'file' | 'problem'> {
  let text = '';
  try {
    const given = content ?? readRegularFile(path);
    checkSize(given.length);
    text = typeof given === 'string' ? given : decode(Buffer.from(given));
    return { text, file: new SourceFile(path, text, name) };
  } catch (error) {
    const fault = error instanceof SourceError ? error : new SourceError(`cannot read it: ${causeOf(error)}`, 0);
    return { text, problem: problemAt(name, text, fault) };
  }
}

/** Reading a pipe or a device could wait for ever. */
function readRegularFile(path: string): Buffer {
  if (!isFile(path)) throw new Error('it is a broken link or not a regular file');
  return observe('content', path);
}

/** Lays what the user asks for over a build's own settings. */
function configurer({ solc, optimizerRuns, viaIR, remappings }: ProjectRequest): (build: Build) => Build {
  const version = solc && versionOfSolc(solc.name, solc.folder);
  const configured = new Map<Build, Build>();
  return (build) => {
    const result = configured.get(build) ?? {
      ...applyFlags(build, version, { optimizerRuns, viaIR }),
      remappings: [...remappings, ...build.remappings],
    };
    configured.set(build, result);
    return result;
  };
}
