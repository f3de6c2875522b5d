// Questions about the paths through a function.
export { alwaysReverts, canComplete, leadsToRevert } from '../analysis/flow/paths.js';
