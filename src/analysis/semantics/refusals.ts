// Why a place is left, as data: reports count refusals by their cause.
import type { Node } from '../../syntax/nodes.js';

/** Every cause, with the words that follow a count of places in a summary. */
export const CAUSES = {
  write: 'because a value may change in between',
  're-entry': 'because an external call may re-enter',
  stack: 'because the stack may have no room',
  order: 'because a revert or an effect would move',
  overflow: 'because the arithmetic may overflow',
  observed: 'because other code could see the difference',
  test: 'because a test or a script relies on the code as it is',
  unresolved: 'because of code that is not resolved',
  override: 'because a contract outside the project may override or inherit',
  layout: 'because something depends on the storage layout',
  'compiler-version': 'because a newer compiler is needed',
  compile: 'because the compiler might refuse the result, or warn about it',
  comment: 'because a comment is in the way',
  name: 'because no fitting name is free',
  scope: 'because code that this run may not change would have to change too',
  unsupported: 'because the code has a form that is not handled',
  other: 'because the rewrite cannot be shown to be safe',
} as const;

export type SkipCause = keyof typeof CAUSES;

export interface Refusal {
  /** Only a plug-in leaves it out, and its places then count as `other`. */
  readonly cause?: SkipCause | undefined;
  /** The code that stands in the way, where that is not the place itself. */
  readonly at?: Node | undefined;
  /** A clause that says what happens and where, such as "`list.pop()` (A.sol:7) writes it". */
  readonly message: string;
}

export function refusal(cause: SkipCause, message: string, at?: Node): Refusal {
  return { cause, message, at };
}

/** Tells a refusal from the answer in whose place it stands. */
export function isRefusal(answer: object): answer is Refusal {
  return 'cause' in answer && 'message' in answer;
}

/** The same refusal after a few words of context: "`x` may have changed: `x = 1` (A.sol:7) writes it". */
export function within(context: string, inner: Refusal): Refusal;
export function within(context: string, inner: Refusal | undefined): Refusal | undefined;
export function within(context: string, inner: Refusal | undefined): Refusal | undefined {
  return inner && { ...inner, message: `${context}: ${inner.message}` };
}
