// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Airdrop {
    mapping(address => uint256) public balances;

    function credit(address[] calldata holders, uint256[] calldata amounts) external {
        for (uint256 i; i < holders.length; ++i) {
            balances[holders[i]] += amounts[i];
        }
    }
}
