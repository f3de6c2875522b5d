// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
// compilers: 0.8.15
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256 n) external pure returns (uint256 sum) {
        for (uint256 i; i < n; i += 1) {
            sum ^= i;
        }
    }
}
