// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    uint256 constant DAYS = 365;
    uint256 constant VALUE = DAYS * 24;

    function run() external pure returns (uint256) {
        return VALUE;
    }
}
