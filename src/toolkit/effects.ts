// What code may read, write or call. Each `may…` answers with a refusal, or with undefined for "it cannot".
export { delegatorTo, isOnThis, mayComeBackTo, mayNoticeFrame } from '../analysis/effects/call-frames.js';
export { mayRunAtDeployment, reachOf, readerOfReturnData, touchesState } from '../analysis/effects/call-frames.js';
export { dataUsesOf, describeUse, hasCoderV2, isWritten, mayWriteOrKeep } from '../analysis/effects/data-uses.js';
export { overloadForCalldata, rootOf } from '../analysis/effects/data-uses.js';
export { isHarmless, isSameExpression, mayAssign, mayChange, mayUseInDeployment } from '../analysis/effects/effects.js';
export { mayWriteInDeployment, mayWriteMemory } from '../analysis/effects/effects.js';
export { isNumber, turningPure } from '../analysis/effects/mutability.js';
export { mayObserve } from '../analysis/effects/observers.js';
export { canSwap, changesNothing, readsState } from '../analysis/effects/reordering.js';
export { mayRereadIn, mayRewriteIn } from '../analysis/effects/screening.js';
export { accessTo, chainOf, entriesIn, isEntry, isInScopeAt, mayMove } from '../analysis/effects/storage-accesses.js';
export { typeNameOf, valuesIn } from '../analysis/effects/storage-accesses.js';
export { trace } from '../analysis/effects/trace.js';
export { mayShowUnusedBits } from '../analysis/effects/unused-bits.js';
export { wrapperOf, wrappersVisibleIn } from '../analysis/effects/wrappers.js';
