// SPDX-License-Identifier: MIT
// call: run(uint256) [7]
pragma solidity ^0.8.4;

contract Sample {
    uint256 total;
    address owner;
    uint32 nonce = 1;

    function run(uint256 id) external returns (uint256 result) {
        nonce++;
        result = id;
    }
}
