// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    address owner;

    constructor() {
        owner = address(this);
    }

    function run() external view returns (address) {
        return owner;
    }
}
