// SPDX-License-Identifier: MIT
// call: run(uint256) [0]
// worst: [1]
pragma solidity ^0.8.4;

contract Sample {
    mapping(uint256 => uint256[]) lists;
    mapping(uint256 => bool) seen;

    constructor() {
        lists[0] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    }

    function run(uint256 key) external {
        uint256[] storage list = lists[key];
        for (uint256 i; i < list.length; ++i) {
            seen[list[i]] = true;
        }
    }
}
