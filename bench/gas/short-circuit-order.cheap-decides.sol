// SPDX-License-Identifier: MIT
// call: run(uint256,uint256) [8, 3]
pragma solidity ^0.8.4;

contract Sample {
    mapping(uint256 => bool) seen;

    function run(uint256 x, uint256 y) external view returns (uint256 result) {
        if (seen[x] || x > y) result = y;
    }
}
