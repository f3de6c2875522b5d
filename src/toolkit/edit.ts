// Making edits, and laying them out like the code around them.
export { insert, joined, piecesOf, remove, replace, shared } from '../rewrite/edits.js';
export { inPlaceOf, operand, precedenceOf } from '../rewrite/expressions.js';
export { appendToBody, endWithComments, inBraces, indented, indentUnit, insertAfter } from '../rewrite/layout.js';
export { insertBefore, inUnchecked, isDocComment, reindented, removeWithGap } from '../rewrite/layout.js';
export { startWithComments, uintNameIn } from '../rewrite/layout.js';
export { movesFor } from '../rewrite/moves.js';
export { negation } from '../rewrite/negation.js';
export { raisePragma } from '../rewrite/pragmas.js';
