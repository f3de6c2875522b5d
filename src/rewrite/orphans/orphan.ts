import type { Program } from '../../analysis/program/program.js';
import type { Refusal } from '../../analysis/semantics/refusals.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Span } from '../../syntax/text.js';
import type { Edit } from '../edits.js';

/** A file that fixes have taken words out of. */
export interface Change {
  readonly program: Program;
  readonly file: SourceFile;
  /** The program and the file as the user has them. */
  readonly before: Program;
  readonly original: SourceFile;
  readonly dropped: ReadonlySet<string>;
  /** Where an offset in `file` lay in `original`. */
  readonly originOf: (offset: number) => number;
}

/** An import, a `using` directive or a declaration that was in use, and no longer is. */
export interface Orphan {
  readonly at: Span;
  /** What to call it in a sentence. */
  readonly subject: string;
  /** The names by which it was used. */
  readonly names: readonly string[];
  readonly removal: Edit | Refusal;
  /** The other files that use a name which it brings in, and get that name in another way too. */
  readonly bystanders?: readonly SourceFile[];
}
