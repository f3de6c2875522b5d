pragma solidity ^0.8.4;

contract Registry {
    address[] public members;

    function join() external {
        uint256 membersLength = members.length;
        for (uint256 i; i < membersLength; ++i) {
            require(members[i] != msg.sender);
        }
        members.push(msg.sender);
    }
}
