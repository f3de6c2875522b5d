// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256[] weights = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    // With a second use, the via-IR optimizer does not inline the code that finds an item.
    function set(uint256 index, uint256 weight) external {
        weights[index] = weight;
    }

    function run() external view returns (uint256 sum) {
        uint256[] memory all = weights;
        for (uint256 i; i < all.length; ++i) {
            sum ^= all[i];
        }
    }
}
