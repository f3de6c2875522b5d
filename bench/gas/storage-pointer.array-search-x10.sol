// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    struct Order {
        uint256 price;
        uint256 amount;
    }

    Order[] orders;

    constructor() {
        for (uint256 i; i < 10; ++i) orders.push(Order(i, i));
    }

    function run() external view returns (uint256 sum) {
        Order[] memory all = orders;
        for (uint256 i; i < all.length; ++i) {
            sum += all[i].amount;
        }
    }
}
