// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    uint256 value;

    constructor() {
        value = 1;
    }

    function run() external view returns (uint256) {
        return value;
    }
}
