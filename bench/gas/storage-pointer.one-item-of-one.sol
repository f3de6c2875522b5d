// SPDX-License-Identifier: MIT
// call: run(uint256) [0]
pragma solidity ^0.8.4;

contract Sample {
    uint256[] weights = [1];

    function run(uint256 index) external view returns (uint256) {
        uint256[] memory all = weights;
        return all[index];
    }
}
