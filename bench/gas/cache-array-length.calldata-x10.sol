// SPDX-License-Identifier: MIT
// call: run(uint256[]) [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]
// worst: [[1]]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256[] calldata values) external pure returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            sum ^= values[i];
        }
    }
}
