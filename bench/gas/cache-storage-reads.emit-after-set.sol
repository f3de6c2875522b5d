// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    event Changed(uint256 fee);

    uint256 fee = 3;

    function run(uint256 next) external {
        fee = next;
        emit Changed(fee);
    }
}
