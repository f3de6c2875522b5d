// What the user should know about a run, though it stops nothing.
import { pinnedCodeHashes } from '../analysis/declarations/code-hashes.js';
import { shippedFiles } from '../analysis/semantics/imports.js';
import { Program } from '../analysis/program/program.js';
import { relativePath } from '../project/disk.js';
import type { Problem } from '../project/problem.js';
import type { Project } from '../project/project.js';
import { byPosition } from '../rewrite/outcome.js';
import type { Rewritten } from '../rewrite/rewrite.js';
import { unknownSelector } from '../rewrite/selection.js';
import { suppressedNames } from '../rewrite/suppressions.js';
import { ParseError } from '../syntax/source-file.js';
import type { Span } from '../syntax/text.js';

function warning({ file, start }: Omit<Span, 'end'>, message: string): Problem {
  return { file: file.name, ...file.positionAt(start), message };
}

/** `ids` are the names that a suppression comment may use. */
export function warningsAbout({ project, fixes }: Rewritten, ids: readonly string[]): Problem[] {
  const program = new Program(project);
  const targets = program.files.filter((file) => program.sourceOf(file).isTarget);
  const unreadable = [...project.sources.values()].flatMap(({ isTarget, problem }) =>
    !isTarget && problem ? { ...problem, message: `${problem.message}; fixes that depend on this file are left` } : [],
  );
  const misspelt = targets.flatMap((file) =>
    suppressedNames(file).flatMap(({ comment, name }) => {
      const unknown = unknownSelector({ only: [name] }, ids);
      return unknown ? warning({ ...comment, file }, unknown.message) : [];
    }),
  );
  const pinned = fixes.length > 0 ? pinnedHashes(program) : [];
  const interrupted = project.leftovers.slice(0, 1).map((path): Problem => {
    const message = 'a write was interrupted; `solfix --write` finishes it';
    return { file: relativePath(project.cwd, path), line: 1, column: 1, message };
  });
  return [
    ...interrupted,
    ...guessedSettings(project),
    ...unreadable,
    ...missingImports(program),
    ...misspelt,
    ...pinned,
  ].sort(byPosition);
}

const GUESSED = {
  version: ['compiler version', '--solc VERSION'],
  optimizer: ['optimizer settings', '--optimizer-runs N (or off)'],
  viaIR: ['choice of pipeline', '--via-ir if it uses that (else set "viaIR": false in solfix.config.json)'],
} as const;

/** One warning for each configuration whose compiler settings only running it would tell. */
export function guessedSettings({ sources, cwd }: Project): Problem[] {
  const guesses = new Set([...sources.values()].flatMap(({ isTarget, build }) => (isTarget && build.guess) || []));
  return [...guesses].map(({ config, settings }) => {
    const [what, flags] = ([0, 1] as const).map((part) => settings.map((it) => GUESSED[it][part]).join(', '));
    const message = `solfix cannot read this without running it, so it guessed the ${what ?? ''}; pass ${flags ?? ''}`;
    return { file: relativePath(cwd, config), line: 1, column: 1, message };
  });
}

/** One warning for each package that is missing, not one for each file of it. */
function missingImports(program: Program): Problem[] {
  const first = new Map<string, Problem>();
  for (const file of shippedFiles(program)) {
    for (const { value, ...range } of file.imports) {
      const key = value.startsWith('.') ? value : (value.split('/')[0] ?? '');
      if (program.sourceOf(file).imports.has(value) || first.has(key)) continue;
      const remedy = 'install the dependencies or add a remapping, since fixes that depend on it are left';
      first.set(key, warning({ ...range, file }, `cannot find "${value}"; ${remedy}`));
    }
  }
  return [...first.values()];
}

function pinnedHashes(program: Program): Problem[] {
  const message =
    'this looks like a pinned init-code hash; any fix to that contract changes it, so update it after --write';
  try {
    const own = program.files.filter((file) => program.sourceOf(file).role !== 'dependency');
    return own.flatMap((file) => pinnedCodeHashes(file).map((start) => warning({ file, start }, message)));
  } catch (error) {
    if (error instanceof ParseError) return [];
    throw error;
  }
}
