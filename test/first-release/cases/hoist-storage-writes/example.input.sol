pragma solidity ^0.8.4;

contract Airdrop {
    uint256 public totalSupply;
    mapping(address => uint256) public balances;

    function mint(address[] calldata holders, uint128 amount) external {
        for (uint256 i; i < holders.length; ++i) {
            balances[holders[i]] += amount;
            totalSupply += amount;
        }
    }
}
