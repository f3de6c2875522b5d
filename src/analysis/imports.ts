import type { SourceFile } from '../syntax/source-file.js';
import { closure, memoized, oncePerProgram, type Program } from './program.js';

const directImports = memoized((program, file: SourceFile) =>
  file.imports.flatMap(({ value }) => program.imported(file, value) ?? []),
);

const directImporters = oncePerProgram((program) => {
  const importers = new Map<SourceFile, SourceFile[]>(program.files.map((file) => [file, []]));
  for (const file of program.files) {
    for (const imported of directImports(program, file)) importers.get(imported)?.push(file);
  }
  return importers;
});

/** A file and all that it imports, directly or not. */
export const importsOf = memoized((program, file: SourceFile) =>
  closure([file], (next) => directImports(program, next)),
);

/** A file and all that import it, directly or not. */
export const importersOf = memoized((program, file: SourceFile) =>
  closure([file], (next) => directImporters(program).get(next) ?? []),
);

/** The code that ships: the sources and targets with what they import, but not what only tests import. */
export const shippedFiles = oncePerProgram((program: Program) =>
  closure(
    program.files.filter((file) => program.sourceOf(file).role === 'source' || program.sourceOf(file).isTarget),
    (next) => directImports(program, next),
  ),
);
