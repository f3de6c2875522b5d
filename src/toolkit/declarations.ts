// What it takes to change the declaration of a variable, a function or a modifier.
export { isRestricted, mayReadValue } from '../analysis/declarations/access-control.js';
export { callerOfGetter } from '../analysis/declarations/getters.js';
export { cannotRevert, obstacleToImmutable, workIn } from '../analysis/declarations/immutables.js';
export { commute, initializersCommute } from '../analysis/declarations/initial-values.js';
export { checksOf, usesOfModifier } from '../analysis/declarations/modifiers.js';
export { codeComparisonOf, floorForImmutable, misuseAsConstant } from '../analysis/declarations/write-once.js';
export { usesIfWriteOnce } from '../analysis/declarations/write-once.js';
