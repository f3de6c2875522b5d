// SPDX-License-Identifier: MIT
// call: run(uint256[]) [[1, 2]]
// worst: [[1]]
pragma solidity ^0.8.4;

contract Sample {
    mapping(address => uint256) credit;

    function run(uint256[] calldata amounts) external {
        for (uint256 i; i < amounts.length; ++i) {
            credit[msg.sender] += amounts[i];
        }
    }
}
