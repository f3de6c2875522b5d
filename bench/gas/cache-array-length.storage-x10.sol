// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256[] values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    function run() external view returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            sum ^= values[i];
        }
    }
}
