pragma solidity ^0.8.4;

contract Registry {
    address[] public members;

    function join() external {
        for (uint256 i; i < members.length; ++i) {
            require(members[i] != msg.sender);
        }
        members.push(msg.sender);
    }
}
