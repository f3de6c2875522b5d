import { solidity } from '../sandbox.js';

export const counter = (step, name = 'Counter') =>
  solidity(
    `contract ${name} {\n    uint256 public count;\n\n    function tick() external {\n        ${step};\n    }\n}`,
  );

/** One fix, at 8:9. */
export const UNFIXED = counter('count++');
export const FIXED = counter('++count');
