// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256 count) external pure returns (uint256) {
        if (count == 0) return 0;
        uint256 last = count - 1;
        return last / 2;
    }
}
