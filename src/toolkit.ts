// All that a transform may import, whether it is built in or a plug-in.

// Stating a transform, its fixes and its refusals
export { memoized, oncePerProgram } from './analysis/program/program.js';
export { quote } from './analysis/semantics/causes.js';
export { isRefusal, refusal, within } from './analysis/semantics/refusals.js';
export { defineAdvice } from './rewrite/advice.js';
export { code } from './rewrite/edits.js';
export { defineTransform, fix, skip } from './rewrite/transform.js';

// One namespace for each topic
export * as tree from './toolkit/tree.js';
export * as edit from './toolkit/edit.js';
export * as semantics from './toolkit/semantics.js';
export * as layout from './toolkit/layout.js';
export * as effects from './toolkit/effects.js';
export * as flow from './toolkit/flow.js';
export * as cost from './toolkit/cost.js';
export * as reverts from './toolkit/reverts.js';
export * as declarations from './toolkit/declarations.js';
export * as heuristics from './toolkit/heuristics.js';

// The names of earlier releases
export * from './toolkit/deprecated.js';
export * from './toolkit/flat.js';

// Types
export type * from './syntax/nodes.js';
export type { Verdict } from './analysis/cost/gain.js';
export type { Work } from './analysis/declarations/immutables.js';
export type { Checks } from './analysis/declarations/modifiers.js';
export type { Uses } from './analysis/declarations/write-once.js';
export type { Reach } from './analysis/effects/call-frames.js';
export type { DataUse } from './analysis/effects/data-uses.js';
export type { Access } from './analysis/effects/storage-accesses.js';
export type { Wrapper } from './analysis/effects/wrappers.js';
export type { Copy } from './analysis/flow/copies.js';
export type { Step } from './analysis/flow/counters.js';
export type { Subtraction } from './analysis/flow/overflow.js';
export type { Layout, Pair } from './analysis/layout/packing.js';
export type { Program } from './analysis/program/program.js';
export type { Cheatcode } from './analysis/reverts/cheatcodes.js';
export type { Mention } from './analysis/reverts/mentions.js';
export type { RevertSite } from './analysis/reverts/messages.js';
export type { Compiler } from './analysis/semantics/compilers.js';
export type { Construction, Lineage } from './analysis/semantics/inheritance.js';
export type { Reference } from './analysis/semantics/references.js';
export type { Refusal, SkipCause } from './analysis/semantics/refusals.js';
export type { Type } from './analysis/semantics/types.js';
export type { AdviceRule, Measured, OptimizerTrial } from './rewrite/advice.js';
export type { Code, Edit } from './rewrite/edits.js';
export type { Effect, Finding, Fix, FixOptions, Group, Skip, Transform } from './rewrite/transform.js';
export type { SourceFile } from './syntax/source-file.js';
export type { Range, Span, TextFile } from './syntax/text.js';
