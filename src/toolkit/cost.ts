// The cost model: the gas of a path, and room on the stack.
export type { Verdict } from '../analysis/cost/gain.js';
export { isEnteredOrAssumed } from '../analysis/cost/iterations.js';
export { GasBudget } from '../analysis/cost/overheads.js';
export { leastGain, type Saving } from '../analysis/cost/path-gas.js';
export { overheadOf, priceOfAddress, priceOfRead, WARM_READ } from '../analysis/cost/prices.js';
export { lookupsFor, reloadsOf } from '../analysis/cost/reloads.js';
export { isInReach, StackBudget, stackOf, type Demand } from '../analysis/cost/stack.js';
