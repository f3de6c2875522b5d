// What code may read, write or call. Each question answers with a refusal, or with undefined for "it cannot".
export { mayNoticeFrame, reachOf } from '../analysis/effects/call-frames.js';
export { describeUse, mayWriteOrKeep } from '../analysis/effects/data-uses.js';
export { mayAssign, mayChange, mayUseInDeployment } from '../analysis/effects/effects.js';
export { mayWriteInDeployment, mayWriteMemory } from '../analysis/effects/effects.js';
export { mayShowUnusedBits } from '../analysis/effects/unused-bits.js';
export { blame } from '../analysis/semantics/causes.js';
export { mayObserve } from '../analysis/effects/observers.js';
export { mayRereadIn, mayRewriteIn } from '../analysis/effects/screening.js';
export { accessTo, entriesIn, isEntry, isInScopeAt, mayMove } from '../analysis/effects/storage-accesses.js';
export { typeNameOf, valuesIn } from '../analysis/effects/storage-accesses.js';
