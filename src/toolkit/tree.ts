// Walking the syntax tree.
export { blockStatementOf, continuesOf, isLoop, isValueUnused, loopsAround } from '../syntax/nesting.js';
export { contains } from '../syntax/text.js';
export { ancestors, callableOf, closest, contractOf, findAll, isCallable, isLocal } from '../syntax/walk.js';
export { isStateVariable, loopOf, ofType, operandsOf, subtree, unwrap } from '../syntax/walk.js';
