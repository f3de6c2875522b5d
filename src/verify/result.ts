import type { Project } from '../project/project.js';
import type { Effect } from '../rewrite/transform.js';
import type { Range } from '../syntax/text.js';

export type FileRange = Range & { readonly path: string };

/** The project after some change. */
export interface Result {
  readonly project: Project;
  /** Where it differs from the original. */
  readonly changed: readonly FileRange[];
  /** What is declared about the changes to these files. */
  effectsIn(paths: ReadonlySet<string>): ReadonlySet<Effect>;
}
