// The library. What a transform needs is in toolkit.ts.
export { transforms } from '../transforms/index.js';
export { fix } from './pipeline/fix.js';
export type { FixOptions, VerifyOptions } from './pipeline/options.js';
export { encode } from './project/encoding.js';
export { UsageError, type Problem } from './project/problem.js';
export type { Advice, Report } from './report/report.js';
export type { AppliedFix, FileChange, LeftCause, Skipped, SkipReason } from './rewrite/outcome.js';
export type { Plugin } from './rewrite/plugins/load.js';
export { defineTransform, type Effect, type Transform } from './rewrite/transform.js';
export { verify, type VerifyReport } from './pipeline/verify.js';
export type { ContractRun, Difference, FunctionGas, RevertChange } from './verify/findings.js';
export type { Verification } from './verify/verification.js';
