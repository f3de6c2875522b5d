// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    struct Stake {
        uint256 amount;
        uint256 since;
        uint256 count;
    }

    mapping(address => Stake) stakes;

    function run(uint256 amount) external {
        require(stakes[msg.sender].since < amount);
        stakes[msg.sender].amount += amount;
        stakes[msg.sender].count += 1;
    }
}
