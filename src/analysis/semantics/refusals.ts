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
  test: 'because a test or a script expects them as they are',
  unresolved: 'because of code that is not resolved',
  override: 'because a contract outside the project may override or inherit',
  layout: 'because something depends on the storage layout',
  'compiler-version': 'because they need a newer compiler',
  comment: 'because a comment is in the way',
  name: 'because no fitting name is free',
  unsupported: 'because the code has a form that is not handled',
} as const;

export type SkipCause = keyof typeof CAUSES;

export interface Refusal {
  readonly cause?: SkipCause | undefined;
  /** The code that stands in the way, where that is not the place itself. */
  readonly at?: Node | undefined;
  /** A clause that says what happens and where, such as "`list.pop()` (A.sol:7) writes it". */
  readonly message: string;
}

export function refusal(cause: SkipCause, message: string, at?: Node): Refusal {
  return { cause, message, at };
}

/** The same refusal after a few words of context: "`x` may have changed: `x = 1` (A.sol:7) writes it". */
export function within(context: string, inner: Refusal | undefined): Refusal | undefined {
  return inner && { ...inner, message: `${context}: ${inner.message}` };
}
