// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

contract Sale {
    address public immutable treasury;
    uint256 public constant feeBps = 30;
    uint256 public sold;

    constructor(address treasury_) {
        treasury = treasury_;
    }

    function feeOn(uint256 amount) public pure returns (uint256) {
        return (amount * feeBps) / 10_000;
    }

    function buy(uint256 amount) external {
        sold += amount - feeOn(amount);
    }
}
