import type { Transform } from '../src/toolkit.js';
import booleanComparison from './boolean-comparison.js';
import cacheArrayLength from './cache-array-length.js';
import calldataParameters from './calldata-parameters.js';
import cacheStorageReads from './cache-storage-reads.js';
import constantToImmutable from './constant-to-immutable.js';
import customErrors from './custom-errors.js';
import expandCompoundAssignment from './expand-compound-assignment.js';
import foldConstants from './fold-constants.js';
import hoistStorageWrites from './hoist-storage-writes.js';
import immutableState from './immutable-state.js';
import nonzeroComparison from './nonzero-comparison.js';
import modifierToFunction from './modifier-to-function.js';
import packStateVariables from './pack-state-variables.js';
import packStructs from './pack-structs.js';
import internalCall from './internal-call.js';
import payable from './payable.js';
import preIncrement from './pre-increment.js';
import privateConstants from './private-constants.js';
import removeDefaultInit from './remove-default-init.js';
import removeSafemath from './remove-safemath.js';
import shiftPowerOfTwo from './shift-power-of-two.js';
import shortCircuitOrder from './short-circuit-order.js';
import splitRequire from './split-require.js';
import storagePointer from './storage-pointer.js';
import strictInequality from './strict-inequality.js';
import ternary from './ternary.js';
import uncheckedArithmetic from './unchecked-arithmetic.js';
import shortRevertStrings from './short-revert-strings.js';
import uncheckedLoopCounter from './unchecked-loop-counter.js';

/** The catalogue. Where two fixes overlap, the one that comes first here is made first. */
export const transforms: readonly Transform[] = [
  removeSafemath,
  internalCall,
  calldataParameters,
  preIncrement,
  removeDefaultInit,
  storagePointer,
  cacheArrayLength,
  hoistStorageWrites,
  cacheStorageReads,
  uncheckedArithmetic,
  uncheckedLoopCounter,
  privateConstants,
  constantToImmutable,
  foldConstants,
  customErrors,
  shortRevertStrings,
  modifierToFunction,
  payable,
  immutableState,
  packStructs,
  packStateVariables,
  booleanComparison,
  ternary,
  shortCircuitOrder,
  splitRequire,
  strictInequality,
  nonzeroComparison,
  shiftPowerOfTwo,
  expandCompoundAssignment,
];
