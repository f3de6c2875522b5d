pragma solidity ^0.8.4;

contract Vesting {
    struct Grant {
        uint256 amount;
        uint256 released;
        uint256 start;
        uint256 duration;
    }

    mapping(address => Grant) public grants;

    function remaining(address holder) external view returns (uint256) {
        Grant storage grant = grants[holder];
        return grant.amount - grant.released;
    }
}
