// The cost model: the gas of a path, and room on the stack.
export { verdictOnCalldata } from '../analysis/cost/calldata.js';
export { crowdingBy } from '../analysis/cost/crowding.js';
export { parametersByDecoder, verdictOnDecoder } from '../analysis/cost/decoders.js';
export { dispatchOf } from '../analysis/cost/dispatch.js';
export { lackOfGain, type Verdict } from '../analysis/cost/gain.js';
export { isEnteredOrAssumed } from '../analysis/cost/iterations.js';
export { GasBudget, priceOfGuard } from '../analysis/cost/overheads.js';
export { worstCase, type Saving } from '../analysis/cost/path-gas.js';
export { verdictOnPointer } from '../analysis/cost/pointers.js';
export { overheadOf, priceOfAddress, priceOfLocal, priceOfRead, WARM_READ } from '../analysis/cost/prices.js';
export { lookupsFor, reloadsOf } from '../analysis/cost/reloads.js';
export { canUpdateAtEnd, hasRoomForCalldata, hasRoomFrom, isInReach, StackBudget } from '../analysis/cost/stack.js';
export { stackOf, type Demand } from '../analysis/cost/stack.js';
