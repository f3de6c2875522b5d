// Questions about the paths through a function.
export { isAnticipatedIn } from '../analysis/flow/anticipation.js';
export { NOT_ESTABLISHED } from '../analysis/flow/availability.js';
export { copiesIn, mayReadOtherValue, readsOfCopy } from '../analysis/flow/copies.js';
export { stepOf } from '../analysis/flow/counters.js';
export { guardOfSubtraction } from '../analysis/flow/guards.js';
export { isSameType, ValueFlow, type Holder } from '../analysis/flow/holders.js';
export { isLiveAt } from '../analysis/flow/liveness.js';
export { firstTestOf, isEntered } from '../analysis/flow/loops.js';
export { comparedSubtractionsIn, overflowChecksIn, subtractionAt } from '../analysis/flow/overflow.js';
export { alwaysReverts, canComplete, leadsToRevert, repeatsAmong } from '../analysis/flow/paths.js';
export { boundsAt } from '../analysis/flow/ranges/questions.js';
export { canMoveBefore, isSafeBefore } from '../analysis/flow/speculation.js';
