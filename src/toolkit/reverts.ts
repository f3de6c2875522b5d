// Revert messages, and who reads them: contracts, tests and scripts.
export { mentionsOf } from '../analysis/reverts/mentions.js';
export { revertSitesIn } from '../analysis/reverts/messages.js';
export { readerOfReverts } from '../analysis/reverts/readers.js';
export { producersOf } from '../analysis/reverts/texts.js';
