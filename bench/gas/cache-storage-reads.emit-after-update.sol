// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    event Changed(uint256 total);

    uint256 total = 3;

    function run(uint256 amount) external {
        total += amount;
        emit Changed(total);
    }
}
