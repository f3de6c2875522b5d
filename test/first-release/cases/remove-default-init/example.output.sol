pragma solidity ^0.8.4;

contract Sale {
    uint256 public raised;
    bool public closed;
    address public winner;
}
