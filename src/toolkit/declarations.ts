// What stands in the way of declaring a variable, a function or a modifier in another way.
export { mayReadValue } from '../analysis/declarations/access-control.js';
export { callerOfGetter } from '../analysis/declarations/getters.js';
export { obstacleToImmutable } from '../analysis/declarations/immutables.js';
export { checksOf } from '../analysis/declarations/modifiers.js';
export { codeComparisonOf, floorForImmutable, misuseAsConstant } from '../analysis/declarations/write-once.js';
export { failingDivision } from '../analysis/semantics/divisions.js';
