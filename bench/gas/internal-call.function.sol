// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256 price = 3;

    function worth(uint256 amount) external view returns (uint256) {
        return amount * price;
    }

    function run() external view returns (uint256) {
        return this.worth(2);
    }
}
