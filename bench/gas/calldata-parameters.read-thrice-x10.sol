// SPDX-License-Identifier: MIT
// call: run(uint64[]) [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint64[] memory values) external pure returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            if (values[i] > 0 && values[i] < 100) sum ^= values[i];
        }
    }
}
