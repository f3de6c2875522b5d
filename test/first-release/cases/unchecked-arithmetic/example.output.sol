pragma solidity ^0.8.4;

contract Wallet {
    uint256 public credit = 1000;

    function spend(uint256 amount) external {
        uint256 available = credit;
        require(available >= amount);
        unchecked {
            credit = available - amount;
        }
    }
}
