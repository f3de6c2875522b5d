// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256 amount) external pure {
        require(amount > 0, "Vault: amount must be positive");
    }
}
