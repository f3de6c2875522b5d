// SPDX-License-Identifier: MIT
// call: run(uint256) [9]
// worst: [1]
pragma solidity ^0.8.4;

contract Sample {
    event Large(uint256 credit);

    mapping(address => uint256) credits;

    function run(uint256 amount) external {
        credits[msg.sender] += amount;
        if (amount > 5) emit Large(credits[msg.sender]);
    }
}
