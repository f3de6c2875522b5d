pragma solidity ^0.8.4;

contract Token {
    mapping(address => uint256) public balances;

    constructor() {
        balances[msg.sender] = 1e24;
    }

    function transfer(address to, uint256 amount) external {
        require(balances[msg.sender] >= amount);
        balances[msg.sender] -= amount;
        balances[to] += amount;
    }
}
