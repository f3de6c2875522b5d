// All that a transform may import, whether it is built in or a plug-in.

// Stating a transform and its edits
export { defineTransform, fix, skip } from './rewrite/transform.js';
export type { Effect, Finding, Fix, FixOptions, Group, Refusal, Skip, Transform } from './rewrite/transform.js';
export { code, insert, joined, piecesOf, remove, replace, shared, type Code, type Edit } from './rewrite/edits.js';
export { inPlaceOf, operand, precedenceOf } from './rewrite/expressions.js';
export { negation } from './rewrite/negation.js';
export * from './rewrite/layout.js';
export { movesFor } from './rewrite/moves.js';
export { raisePragma } from './rewrite/pragmas.js';

// Questions whose "no" is a refusal, which `skip` takes as it is
export { isRefusal, refusal, within, type SkipCause } from './analysis/semantics/refusals.js';
export * as cost from './toolkit/cost.js';
export * as declarations from './toolkit/declarations.js';
export * as effects from './toolkit/effects.js';
export * as flow from './toolkit/flow.js';
export * as layout from './toolkit/layout.js';
export * from './toolkit/deprecated.js';

// The tree
export type * from './syntax/nodes.js';
export type { SourceFile } from './syntax/source-file.js';
export { contains, type Range, type Span, type TextFile } from './syntax/text.js';
export * from './syntax/walk.js';

// Compilers
export { availability, compilersOf, versionsOf, type Compiler } from './analysis/semantics/compilers.js';
export { lackOfGain, type Verdict } from './analysis/cost/gain.js';
export { isAtLeast } from './project/versions.js';

// Names and types
export { builtinCalledBy, calledExpression, calleeOf, convertedValue } from './analysis/semantics/calls.js';
export { boundsOf, bytesValue, definitionOfConstant, integerValue, isChecked } from './analysis/semantics/constants.js';
export { commonType, converts } from './analysis/semantics/conversions.js';
export { partsOfType, typeOfVariable, typesWithin } from './analysis/semantics/declared-types.js';
export { typeOf } from './analysis/semantics/expression-types.js';
export { filesContaining, filesWith } from './analysis/program/facts.js';
export { importersOf, importsOf, shippedAmong, shippedFiles } from './analysis/semantics/imports.js';
export * from './analysis/semantics/inheritance.js';
export * from './analysis/semantics/names.js';
export { layOut, layoutOf, storageBytesOf, storedVariablesOf, type Layout } from './analysis/layout/packing.js';
export { memoized, oncePerProgram, type Program } from './analysis/program/program.js';
export {
  argumentsFor,
  callOf,
  declarationOf,
  referencesTo,
  variableOf,
  type Reference,
} from './analysis/semantics/references.js';
export { lookup, lookupInFile, visibilityOf } from './analysis/semantics/scopes.js';
export {
  isDynamicArray,
  isValueType,
  locationOf,
  rangeOfType,
  typeKey,
  type Type,
} from './analysis/semantics/types.js';

// What code does
export { stepOf, type Step } from './analysis/flow/counters.js';
export { quote } from './analysis/semantics/causes.js';
export { divisionAt } from './analysis/semantics/divisions.js';
export { isConstruction, isHarmless, isSameExpression } from './analysis/effects/effects.js';
export { canComplete, halts, leadsToRevert } from './analysis/flow/paths.js';
export * from './syntax/nesting.js';
export * from './analysis/flow/overflow.js';
export { canUpdateAtEnd, hasRoomForCalldata, hasRoomFrom, isInReach } from './analysis/cost/stack.js';
export { trace } from './analysis/effects/trace.js';
export { isGlobalName } from './analysis/semantics/builtins.js';
export { delegatorTo, isOnThis, mayComeBackTo, mayRunAtDeployment } from './analysis/effects/call-frames.js';
export { readerOfReturnData, touchesState, type Reach } from './analysis/effects/call-frames.js';
export { dataUsesOf, hasCoderV2, holderOf, isWritten } from './analysis/effects/data-uses.js';
export { overloadForCalldata, rootOf, type DataUse } from './analysis/effects/data-uses.js';
export { fillsWord, mobileType } from './analysis/semantics/types.js';
export * from './analysis/semantics/overrides.js';
export { canSwap, changesNothing, readsState } from './analysis/effects/reordering.js';
export { wrapperOf, wrappersVisibleIn, type Wrapper } from './analysis/effects/wrappers.js';
export { isRestricted } from './analysis/declarations/access-control.js';
export { usesOfModifier, type Checks } from './analysis/declarations/modifiers.js';
export { codeOf } from './analysis/semantics/identifiers.js';
export { isNumber, mutabilityOf, turningPure } from './analysis/effects/mutability.js';

// Storage layout
export { commute, initializersCommute } from './analysis/declarations/initial-values.js';
export { cannotRevert, workIn, type Work } from './analysis/declarations/immutables.js';
export { areUsedTogether, costOfLayout, type Pair } from './analysis/layout/packing.js';
export { usesIfSettled, type Uses } from './analysis/declarations/write-once.js';
export { swappedPairs, tighterOrder } from './analysis/layout/slot-order.js';
export { areNamedTogether, contractsStoring } from './analysis/layout/struct-uses.js';

// Storage
export { accessTo, chainOf, entriesIn, isEntry, type Access } from './analysis/effects/storage-accesses.js';
export { isInScopeAt, ownerOf, typeNameOf } from './analysis/effects/storage-accesses.js';
export { copiesIn, type Copy } from './analysis/flow/copies.js';
export { lookupsFor } from './analysis/cost/reloads.js';
export { mayRereadIn, mayRewriteIn } from './analysis/effects/screening.js';

// Revert messages
export type { Cheatcode } from './analysis/reverts/cheatcodes.js';
export { mentionsOf, type Mention } from './analysis/reverts/mentions.js';
export { producersOf } from './analysis/reverts/texts.js';
export { revertSitesIn, type RevertSite } from './analysis/reverts/messages.js';
export { readerOfReverts } from './analysis/reverts/readers.js';

// For the advice rules. These go by signs and spellings, so none of them can show that a rewrite is safe.
export { arrayLoopsIn } from './analysis/heuristics/array-loops.js';
export { dispatchOf } from './analysis/cost/dispatch.js';
export { isReadOnlyFunction, looksRestricted, openGrowerOf } from './analysis/heuristics/open-entries.js';
export { runsInTransactions, runsOnce, seenThroughLocal } from './analysis/heuristics/open-entries.js';
export { hasSlotToItself } from './analysis/layout/slot-sharing.js';
export { callablesWith, wordsOf } from './analysis/semantics/spelling.js';
export { defineAdvice, type AdviceRule, type Measured, type OptimizerTrial } from './rewrite/advice.js';
