import type { SourceFile } from '../../syntax/source-file.js';
import { selection } from '../program/facts.js';
import { closure, memoized, oncePerProgram, type Program } from '../program/program.js';

const directImports = memoized((program, file: SourceFile) =>
  file.imports.flatMap(({ value }) => program.imported(file, value) ?? []),
);

const importersByPath = oncePerProgram((program) => {
  const importers = new Map<string, SourceFile[]>(program.files.map(({ path }) => [path, []]));
  for (const file of program.files) {
    for (const { path } of directImports(program, file)) importers.get(path)?.push(file);
  }
  return importers;
});

const directImporters = selection('importers', (program, path) => importersByPath(program).get(path) ?? []);

/** A file and all that it imports, directly or not. */
export const importsOf = memoized((program, file: SourceFile) =>
  closure([file], (next) => directImports(program, next)),
);

/** A file and all that import it, directly or not. */
export const importersOf = memoized((program, file: SourceFile) =>
  closure([file], ({ path }) => directImporters(program, path)),
);

function isProduct(program: Program, file: SourceFile): boolean {
  const { role, isTarget } = program.sourceOf(file);
  return role === 'source' || isTarget;
}

/** The code that ships: the sources and targets with what they import, but not what only tests import. */
export const shippedFiles = oncePerProgram((program: Program) =>
  closure(
    program.files.filter((file) => isProduct(program, file)),
    (next) => directImports(program, next),
  ),
);

const shippedSet = oncePerProgram((program) => new Set(shippedFiles(program)));

const ifShipped = selection('shipped', (program, path) =>
  [program.fileAt(path) ?? []].flat().filter((file) => shippedSet(program).has(file)),
);

/** Those of some files that ship, the project's own first. */
export function shippedAmong(program: Program, files: readonly SourceFile[]): SourceFile[] {
  const others = files.filter((file) => !isProduct(program, file));
  return [
    ...files.filter((file) => isProduct(program, file)),
    ...others.flatMap(({ path }) => ifShipped(program, path)),
  ];
}
