// SPDX-License-Identifier: MIT
// call: run(uint256,uint256) [8, 3]
pragma solidity ^0.8.4;

contract Sample {
    uint256 total = 9;

    function run(uint256 x, uint256 y) external returns (uint256 result) {
        unchecked {
            total += x;
        }
        result = y;
    }
}
