// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    uint256 limit = 100;

    function run(uint256 amount) external view returns (uint256) {
        require(limit >= amount);
        return limit - amount;
    }
}
