// What a run of the transforms gives back.
import { CAUSES } from '../analysis/semantics/refusals.js';
import type { Problem } from '../project/problem.js';
import type { Range } from '../syntax/text.js';
import type { Effect, SkipCause } from './transform.js';

/** A position in the original file, with a message about it. */
export interface Entry extends Problem {
  readonly transform: string;
}

export interface AppliedFix extends Entry {
  readonly effect: Effect;
  /** The same in every run on the same input, whichever pass makes the fix. */
  readonly id: string;
  readonly path: string;
  /** The transform that an earlier release made it under, if that was another. */
  readonly formerly?: string | undefined;
  /** Where the fix's edits lie in the new text of each file. */
  readonly ranges: readonly (Range & { readonly path: string; readonly isShared: boolean })[];
}

export type SkipReason = 'unsafe' | 'no-gain' | 'not-enabled' | 'suppressed' | 'failed-verification';

/** The most exact word for why a place was left. It divides `unsafe`, and repeats any other reason. */
export type LeftCause = SkipCause | Exclude<SkipReason, 'unsafe'>;

export interface Skipped extends Entry {
  readonly reason: SkipReason;
  readonly cause: LeftCause;
}

/** A plug-in may give no cause, or one of its own making. */
export function skippedFor(entry: Entry, { reason, cause, message }: Rejection): Skipped {
  const fallback = reason === 'unsafe' ? 'other' : reason;
  return { ...entry, message, reason, cause: cause && Object.hasOwn(CAUSES, cause) ? cause : fallback };
}

/** Ends the message of a fix that verification dropped, since `--check` compiles nothing and would go on asking for it. */
export function quietingAdvice(transform: string): string {
  return `to keep --check quiet, put this above the line: // solfix-disable-next-line ${transform}`;
}

/** Whether it was left only once it had been compiled or measured. */
export function wasDropped({ reason, message, transform }: Skipped): boolean {
  return reason === 'failed-verification' || message.endsWith(quietingAdvice(transform));
}

/** Why a fix that the transforms offer is not to be made. */
export interface Rejection {
  readonly reason: SkipReason;
  readonly cause?: SkipCause | undefined;
  readonly message: string;
}

export interface FileChange {
  /** Absolute. */
  readonly path: string;
  /** Relative to the working directory. */
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

export interface Outcome {
  readonly fixes: AppliedFix[];
  readonly skipped: Skipped[];
  readonly changes: FileChange[];
  readonly errors: Problem[];
}

export function byPosition(a: Problem, b: Problem): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
