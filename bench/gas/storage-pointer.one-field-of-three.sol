// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    struct Stake {
        uint256 amount;
        uint256 since;
        uint256 claimed;
    }

    mapping(address => Stake) stakes;

    function run() external view returns (uint256) {
        Stake memory stake = stakes[msg.sender];
        return stake.amount;
    }
}
