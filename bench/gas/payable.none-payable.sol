// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    address owner = msg.sender;
    uint256 public value;
    uint256 public other;
    uint256 public third;

    function run() external {
        require(msg.sender == owner);
        value = 1;
    }
}
