// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256 total = 0;

    function run() external view returns (uint256) {
        return total;
    }
}
