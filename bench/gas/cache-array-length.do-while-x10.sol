// SPDX-License-Identifier: MIT
// call: run(uint256) [0]
// worst: [9]
pragma solidity ^0.8.4;

contract Sample {
    uint256[] values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    function run(uint256 i) external view returns (uint256 sum) {
        do {
            sum ^= values[i];
        } while (++i < values.length);
    }
}
