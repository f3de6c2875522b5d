// What stands in the way of another storage layout.
export { commentOnOrder, signOfFixedLayout } from '../analysis/layout/fixed-layout.js';
export { constructionsOf, exposureOf } from '../analysis/layout/struct-uses.js';
