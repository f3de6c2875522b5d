// What each fix does to the original files if it is the only one made, for readers who accept fixes one at a time.
import { Program } from '../analysis/program/program.js';
import type { Project } from '../project/project.js';
import { ParseError } from '../syntax/source-file.js';
import { Draft } from './draft.js';
import { formatDraft } from './format/index.js';
import type { FileChange } from './outcome.js';
import { apply, collect, TransformFault } from './passes.js';
import type { RewriteOptions } from './rewrite.js';
import { bundled, type Candidate } from './screening.js';

/** The changes of the fix with this id, and of its bundle. None for a fix that only another fix makes possible. */
export type ChangesAlone = (id: string) => Promise<FileChange[]>;

/** The run itself reports a fault of a transform or a file; here it only costs the changes concerned. */
function nothingAfter(error: unknown): never[] {
  if (error instanceof TransformFault || error instanceof ParseError) return [];
  throw error;
}

export async function changesAlone(project: Project, options: RewriteOptions): Promise<ChangesAlone> {
  let program = new Program(project);
  const targets = program.files.filter((file) => program.sourceOf(file).isTarget);
  const passing = { ...options, isBarred: () => false };
  const formatting = { ...options, format: options.format === 'file' ? 'changed' : options.format };
  const bundles = new Map<string, Candidate[]>();
  for (const transform of options.transforms) {
    const found = await collect([transform], targets, program, new Draft(), passing).catch((error: unknown) => {
      // A plug-in that was stopped may have left half an answer in the program.
      program = new Program(project);
      return nothingAfter(error);
    });
    for (const bundle of bundled(found)) {
      for (const { id, rejection } of bundle) if (!rejection) bundles.set(id, bundle);
    }
  }
  const make = async (bundle: Candidate[]): Promise<FileChange[]> => {
    const draft = new Draft();
    const marks = apply([bundle], program, draft).flatMap((made) => made.marks);
    await formatDraft(draft, new Program(project, new Map(draft.edited)), marks, formatting);
    return [...draft.edited.values()].map((file) => {
      return { path: file.path, file: file.name, before: draft.originalOf(file).text, after: file.text };
    });
  };
  return (id) => make(bundles.get(id) ?? []).catch(nothingAfter);
}
