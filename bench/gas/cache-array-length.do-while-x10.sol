// SPDX-License-Identifier: MIT
// call: run(uint256) [0]
// worst: [9]
pragma solidity ^0.8.4;

contract Sample {
    uint256[] values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    mapping(uint256 => bool) seen;

    function run(uint256 i) external {
        do {
            seen[i] = true;
        } while (++i < values.length);
    }
}
