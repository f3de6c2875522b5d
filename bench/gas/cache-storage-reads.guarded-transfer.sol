// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    mapping(address => uint256) balances;

    constructor() {
        balances[msg.sender] = 100;
    }

    function run(uint256 amount) external {
        require(balances[msg.sender] >= amount);
        balances[msg.sender] -= amount;
    }
}
