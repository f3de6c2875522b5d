// SPDX-License-Identifier: MIT
// call: run(uint256) [7]
pragma solidity ^0.8.4;

contract Sample {
    mapping(uint256 => int256) scores;

    function run(uint256 id) external {
        scores[id] -= 1;
    }
}
