// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    uint256 constant DECIMALS = 18;
    uint256 constant VALUE = 1000 * 10 ** DECIMALS;

    function run() external pure returns (uint256) {
        return VALUE;
    }
}
