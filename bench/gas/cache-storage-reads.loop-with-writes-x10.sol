// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
// worst: [0] or [1]
pragma solidity ^0.8.4;

contract Sample {
    uint256 rate = 3;
    mapping(uint256 => uint256) rewards;

    function run(uint256 rounds) external {
        for (uint256 i; i < rounds; ++i) {
            rewards[i] = i * rate;
        }
    }
}
