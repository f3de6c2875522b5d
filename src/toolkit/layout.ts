// Slots, packing, and signs that something depends on them.
export { commentOnOrder, signOfFixedLayout } from '../analysis/layout/fixed-layout.js';
export { areUsedTogether, costOfLayout, layOut, layoutOf, storedVariablesOf } from '../analysis/layout/packing.js';
export { swappedPairs, tighterOrder } from '../analysis/layout/slot-order.js';
export { hasSlotToItself } from '../analysis/layout/slot-sharing.js';
export { areNamedTogether, constructionsOf, contractsStoring, exposureOf } from '../analysis/layout/struct-uses.js';
