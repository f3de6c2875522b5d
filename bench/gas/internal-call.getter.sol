// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256 public price = 3;

    function run() external view returns (uint256) {
        return this.price();
    }
}
