// The project as it is on one side of a comparison.
import { closure } from '../analysis/program/program.js';
import { realPath } from '../project/disk.js';
import type { Project, Source } from '../project/project.js';
import { resolveImport } from '../project/remappings.js';
import type { FileChange } from '../rewrite/outcome.js';
import { ParseError, SourceFile } from '../syntax/source-file.js';

/** A source with other text. If solfix cannot parse that, it is still for solc to judge. */
export function withText(source: Source, text: string, resolve: (written: string) => string | undefined): Source {
  try {
    const file = new SourceFile(source.path, text, source.name);
    const resolved = file.imports.map(({ value }) => [value, resolve(value)] as const);
    const imports = new Map(resolved.filter((entry): entry is [string, string] => entry[1] !== undefined));
    return { ...source, text, file, imports, problem: undefined };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return {
      ...source,
      text,
      file: undefined,
      problem: { file: source.name, line: 1, column: 1, message: error.message },
    };
  }
}

/** The project once `changes` are made. Those to scripts do not concern the compiler. */
export function withChanges(project: Project, changes: readonly FileChange[]): Project {
  const sources = new Map(project.sources);
  for (const { path, after } of changes) {
    const source = sources.get(path);
    if (!source) continue;
    const resolve = (written: string): string =>
      source.imports.get(written) ?? realPath(resolveImport(written, path, source.build) ?? '');
    sources.set(
      path,
      withText(source, after, (written) => sources.get(resolve(written))?.path),
    );
  }
  return { ...project, sources };
}

/** Those of `paths` that exist, and all that they import. Unlike the analysis, this keeps files that do not parse. */
export function withImports({ sources }: Project, paths: Iterable<string>): Source[] {
  return closure(paths, (path) => sources.get(path)?.imports.values() ?? []).flatMap((path) => sources.get(path) ?? []);
}

/** `paths` and all that import them. */
export function withImporters({ sources }: Project, paths: Iterable<string>): Set<string> {
  const importers = new Map<string, string[]>();
  for (const { path, imports } of sources.values()) {
    for (const imported of imports.values()) {
      const list = importers.get(imported) ?? [];
      importers.set(imported, list);
      list.push(path);
    }
  }
  return new Set(closure(paths, (path) => importers.get(path) ?? []));
}
