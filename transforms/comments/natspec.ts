// The compiler gives a doc comment to whatever follows it, and refuses some of them there.
import { edit, refusal, semantics } from '../../src/toolkit.js';
import type { Node, Program, Refusal } from '../../src/toolkit.js';

/** Why a local cannot be declared at `offset`, which is at the start of a statement or among the comments above it. */
export function docCommentOverLocal(program: Program, statement: Node, offset: number): Refusal | undefined {
  const { file } = statement;
  const comment = file.commentsBefore(statement).find((next) => next.start < offset && edit.isDocComment(next));
  const isRefused = (version: string): boolean =>
    semantics.isAtLeast(version, '0.7.0') && !semantics.isAtLeast(version, '0.8.4');
  if (!comment || !semantics.versionsOf(program, file).list.some(isRefused)) return undefined;
  const message = `the doc comment at ${file.cite(comment)} would go to the new local, which some compilers before 0.8.4 refuse`;
  return refusal('comment', message);
}
