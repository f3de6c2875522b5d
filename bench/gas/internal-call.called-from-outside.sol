// SPDX-License-Identifier: MIT
// call: sum(uint256[]) [[1, 2, 3, 4, 5]]
pragma solidity ^0.8.4;

contract Sample {
    function sum(uint256[] calldata items) external pure returns (uint256 total) {
        for (uint256 i; i < items.length; ++i) total += items[i];
    }

    function run(uint256[] calldata items) external view returns (uint256) {
        return this.sum(items) + block.number;
    }
}
