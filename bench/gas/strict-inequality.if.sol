// SPDX-License-Identifier: MIT
// call: run(uint256,uint256) [8, 3]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256 x, uint256 y) external pure returns (uint256 result) {
        if (x >= 2) result = y;
        else result = x;
    }
}
