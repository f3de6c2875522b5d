// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
// worst: [1]
pragma solidity ^0.8.4;

contract Sample {
    uint256 total = 1;

    function run(uint256 count) external {
        require(count > 0);
        for (uint256 i; i < count; ++i) {
            total += i + 1;
        }
    }
}
