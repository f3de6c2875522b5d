// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    address owner = msg.sender;
    uint256[3] values;

    modifier checked(uint256 value) {
        require(value > 0);
        _;
    }

    function run() external checked(block.gaslimit + 1) {
        values[0] = 1;
    }

    function set(uint256 value) external checked(value) {
        values[1] = value;
    }
}
