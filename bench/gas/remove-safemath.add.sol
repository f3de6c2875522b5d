// SPDX-License-Identifier: MIT
// call: run(uint256,uint256) [3, 4]
pragma solidity ^0.8.4;

library SafeMath {
    function add(uint256 a, uint256 b) internal pure returns (uint256) {
        return a + b;
    }
}

contract Sample {
    using SafeMath for uint256;

    function run(uint256 a, uint256 b) external pure returns (uint256) {
        return a.add(b);
    }
}
