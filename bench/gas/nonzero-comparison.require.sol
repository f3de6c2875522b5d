// SPDX-License-Identifier: MIT
// call: run(uint256,uint256) [8, 3]
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    function run(uint256 x, uint256 y) external pure returns (uint256 result) {
        require(x > 0);
        result = y;
    }
}
