// SPDX-License-Identifier: MIT
// call: run(uint256[]) [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]
// worst: [[1]]
pragma solidity ^0.8.4;

contract Sample {
    uint256 rate = 3;
    mapping(uint256 => uint256) rewards;

    function run(uint256[] calldata amounts) external {
        for (uint256 i; i < amounts.length; ++i) {
            rewards[i] = amounts[i] * rate;
        }
    }
}
