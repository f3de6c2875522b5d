// The places that were left, counted by cause.
import { CAUSES } from '../analysis/semantics/refusals.js';
import type { LeftCause, Skipped } from '../rewrite/outcome.js';
import { count, groupBy } from './wording.js';

/** Each follows a count of places, whether that is one or many. */
const NOTES: Record<LeftCause, string> = {
  ...CAUSES,
  'no-gain': 'because the rewrite would not pay with this compiler',
  'not-enabled': 'because the transform is off',
  suppressed: 'because a comment turns the fix off',
  'failed-verification': 'because the fix failed verification',
};

export interface CauseCount {
  readonly cause: LeftCause;
  readonly places: readonly Skipped[];
  readonly note: string;
}

/** The commonest cause comes first. */
export function byCause(skipped: readonly Skipped[]): CauseCount[] {
  return [...groupBy(skipped, ({ cause }) => cause)]
    .map(([cause, places]) => ({ cause, places, note: NOTES[cause] }))
    .sort((a, b) => b.places.length - a.places.length);
}

/** Such as "3 places, because an external call may re-enter". */
export function countsByCause(skipped: readonly Skipped[]): string[] {
  return byCause(skipped).map(({ places, note }) => `${count(places.length, 'place')}, ${note}`);
}
