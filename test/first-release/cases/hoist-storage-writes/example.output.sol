pragma solidity ^0.8.4;

contract Airdrop {
    uint256 public totalSupply;
    mapping(address => uint256) public balances;

    function mint(address[] calldata holders, uint128 amount) external {
        uint256 newTotalSupply = totalSupply;
        for (uint256 i; i < holders.length; ++i) {
            balances[holders[i]] += amount;
            newTotalSupply += amount;
        }
        if (holders.length > 0) totalSupply = newTotalSupply;
    }
}
