// For advice rules. These go by signs and spellings, so none of them can show that a rewrite is safe.
export { arrayLoopsIn } from '../analysis/heuristics/array-loops.js';
export { redundantChecksIn } from '../analysis/heuristics/checks.js';
export { isReadOnlyFunction, looksRestricted, openGrowerOf } from '../analysis/heuristics/open-entries.js';
export { runsInTransactions, runsOnce, seenThroughLocal } from '../analysis/heuristics/open-entries.js';
