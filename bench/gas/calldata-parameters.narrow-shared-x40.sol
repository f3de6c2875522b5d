// SPDX-License-Identifier: MIT
// call: run(uint64[]) [[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]]
pragma solidity ^0.8.15;

contract Sample {
    function scaled(uint64 value, uint256 factor) external pure returns (uint256) {
        return value * factor;
    }

    function run(uint64[] memory values) external pure returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            sum ^= values[i];
        }
    }
}
