// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    uint256 public constant MAX_FEE = 500;

    function run() external pure returns (uint256) {
        return MAX_FEE;
    }
}
