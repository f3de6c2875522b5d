// SPDX-License-Identifier: MIT
// call: run(uint256) [1]
// worst: [9]
pragma solidity ^0.8.4;

contract Sample {
    uint256 limit = 5;

    function run(uint256 amount) external view returns (uint256 rest) {
        if (limit > amount) rest = limit;
    }
}
