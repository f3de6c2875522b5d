import { availability } from '../analysis/semantics/compilers.js';
import type { Program } from '../analysis/program/program.js';
import type { SourceFile } from '../syntax/source-file.js';
import { replace, shared, type Edit } from './edits.js';

/** The edit, if any, that a file needs to use a feature of version `floor`. Ask `availability` first whether it can. */
export function raisePragma(program: Program, file: SourceFile, floor: string): Edit[] {
  const access = availability(program, file, floor);
  return access.isAvailable && access.pragma ? [shared(replace({ ...access.pragma, file }, access.pragma.value))] : [];
}
