// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
// worst: [0] or [1]
pragma solidity ^0.8.4;

contract Sample {
    uint256 rate = 3;

    function run(uint256 rounds) external view returns (uint256 sum) {
        for (uint256 i; i < rounds; ++i) {
            sum += i * rate;
        }
    }
}
