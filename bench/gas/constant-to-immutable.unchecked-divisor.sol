// SPDX-License-Identifier: MIT
// call: run(uint256) [7]
pragma solidity ^0.8.4;

contract Sample {
    uint256 constant DECIMALS = 18;
    uint256 constant SCALE = 10 ** DECIMALS;
    uint256 total = 5e18;

    function run(uint256 amount) external view returns (uint256) {
        unchecked {
            return (total + amount) / SCALE + (amount % SCALE);
        }
    }
}
