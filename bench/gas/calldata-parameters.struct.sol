// SPDX-License-Identifier: MIT
// call: run((uint256,uint256,uint64)) [[1, 2, 3]]
pragma solidity ^0.8.4;

contract Sample {
    struct Order {
        uint256 price;
        uint256 amount;
        uint64 expiry;
    }

    function run(Order memory order) external pure returns (uint256) {
        return order.price ^ order.amount ^ order.expiry;
    }
}
