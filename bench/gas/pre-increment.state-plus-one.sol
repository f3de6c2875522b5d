// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256 nonce = 1;
    uint256 epoch = 1;

    function run() external {
        nonce += 1;
    }

    function roll() external {
        epoch += 1;
    }
}
