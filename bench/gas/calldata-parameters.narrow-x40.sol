// SPDX-License-Identifier: MIT
// call: run(uint64[]) [[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint64[] memory values) external pure returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            sum ^= values[i];
        }
    }
}
