pragma solidity ^0.5.16;

contract Old {
    address public owner; // left: needs Solidity 0.6.5
    uint256 public cap = 5 ether;
    uint256 private floor = 2; // left: to be `pure`

    constructor() public {
        owner = msg.sender;
    }

    function room(uint256 used) external view returns (uint256) {
        return cap - used;
    }

    function least() public view returns (uint256) {
        return floor;
    }
}

contract Newer is Old {
    function least() public view returns (uint256) {
        return block.number;
    }
}
