pragma solidity ^0.8.4;

contract Sale {
    uint256 public raised = 0;
    bool public closed = false;
    address public winner = address(0);
}
