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

    mapping(uint256 => uint256) balances;

    function run(uint256 key, uint256 amount) external {
        balances[key] = balances[key].add(amount);
    }
}
