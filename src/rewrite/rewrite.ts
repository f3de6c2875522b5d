import type { Program } from '../analysis/program/program.js';
import type { Problem } from '../project/problem.js';
import { withProblem, type Project } from '../project/project.js';
import { ParseError } from '../syntax/source-file.js';
import { formatDraft, type FormatOptions } from './format/index.js';
import { byPosition, skippedFor, type AppliedFix, type Outcome, type Skipped } from './outcome.js';
import { runPasses, TransformFault, type Passes, type PassOptions } from './passes.js';

export type RewriteOptions = Omit<PassOptions, 'isBarred'> & FormatOptions;

export interface Rewritten extends Outcome {
  /** The project, with any file marked that turned out not to parse. */
  readonly project: Project;
  /** The result before formatting, for further questions. */
  readonly program: Program;
  readonly draft: Passes['draft'];
}

// Each fault starts the run again, so a transform that fails everywhere must not be tried everywhere.
const MAX_FAULTS = 3;

/** Works out every fix and the new text of every file. Nothing is written. */
export async function rewrite(start: Project, options: RewriteOptions): Promise<Rewritten> {
  let project = start;
  const barred = new Set<string>();
  const faults: Problem[] = [];
  const strikes = new Map<string, number>();
  const isOut = (id: string): boolean => (strikes.get(id) ?? 0) >= MAX_FAULTS;
  for (;;) {
    try {
      const passes = await runPasses(project, {
        ...options,
        isBarred: ({ id }, path) => isOut(id) || barred.has(`${id} ${path}`),
      });
      return await conclude(project, passes, faults, options);
    } catch (error) {
      // Conclusions drawn before a fault came to light may rest on it, so the run starts again.
      if (error instanceof TransformFault) {
        barred.add(`${error.transform} ${error.file.path}`);
        strikes.set(error.transform, (strikes.get(error.transform) ?? 0) + 1);
        const outcome = isOut(error.transform) ? 'too, and was left out of the whole run' : 'and was left out of it';
        const message = `${error.transform} failed on this file ${outcome}: ${error.message}`;
        faults.push({ file: error.file.name, line: 1, column: 1, message });
      } else if (error instanceof ParseError && project.sources.get(error.path)?.file) {
        project = withProblem(project, error.path, firstFault(project, error));
      } else throw error;
    }
  }
}

/** The error may have come from an edited text, whose offsets are not the original's. */
function firstFault(project: Project, error: ParseError): ParseError {
  try {
    project.sources.get(error.path)?.file?.find('Block');
    return error;
  } catch (original) {
    return original instanceof ParseError ? original : error;
  }
}

async function conclude(
  project: Project,
  passes: Passes,
  faults: Problem[],
  options: RewriteOptions,
): Promise<Rewritten> {
  const { draft, program, made, left } = passes;
  await options.onProgress?.('formatting');
  await formatDraft(
    draft,
    program,
    made.flatMap(({ marks }) => marks),
    options,
  );
  const fixes = made.map(({ candidate: { id, entry, transform, file, fix }, marks }): AppliedFix => ({
    ...entry,
    effect: transform.effect,
    id,
    path: file.path,
    ...(fix?.formerly && { formerly: fix.formerly }),
    ranges: marks.map((mark) => ({ ...draft.follow(mark), path: mark.path, isShared: mark.isShared })),
  }));
  const skipped = left.flatMap(({ entry, rejection }): Skipped[] => (rejection ? [skippedFor(entry, rejection)] : []));
  const changes = [...draft.edited.values()]
    .map((file) => ({ path: file.path, file: file.name, before: draft.originalOf(file).text, after: file.text }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => (a.file < b.file ? -1 : 1));
  const unreadable = [...project.sources.values()].flatMap(({ isTarget, problem }) => (isTarget && problem) || []);
  return {
    project,
    program,
    draft,
    changes,
    fixes: fixes.sort(byPosition),
    skipped: skipped.sort(byPosition),
    errors: [...project.problems, ...unreadable, ...faults].sort(byPosition),
  };
}
