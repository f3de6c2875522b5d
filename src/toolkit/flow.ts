// Questions about the paths through a function.
export { alwaysReverts, canComplete, leadsToRevert } from '../analysis/flow/paths.js';
export { isAnticipatedIn } from '../analysis/flow/anticipation.js';
export { NOT_ESTABLISHED } from '../analysis/flow/availability.js';
export { mayReadOtherValue, readsOfCopy } from '../analysis/flow/copies.js';
export { isSameType, ValueFlow, type Holder } from '../analysis/flow/holders.js';
export { isLiveAt } from '../analysis/flow/liveness.js';
export { firstTestOf, isEntered } from '../analysis/flow/loops.js';
export { repeatsAmong } from '../analysis/flow/paths.js';
export { canMoveBefore, isSafeBefore } from '../analysis/flow/speculation.js';
export { guardOfSubtraction } from '../analysis/flow/guards.js';
export { boundsAt } from '../analysis/flow/ranges/questions.js';
export { redundantChecksIn } from '../analysis/heuristics/checks.js';
