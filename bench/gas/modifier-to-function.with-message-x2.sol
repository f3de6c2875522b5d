// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    address owner = msg.sender;
    uint256[3] values;

    modifier checked() {
        require(msg.sender == owner, "not the owner");
        _;
    }

    function run() external checked {
        values[0] = 1;
    }

    function set(uint256 value) external checked {
        values[1] = value;
    }
}
