pragma solidity ^0.8.29;

library Lists {
    function drop(uint256[] storage self) internal {
        self.pop();
    }
}

contract Resized {
    using Lists for uint256[];

    struct Box {
        uint256[] items;
    }

    uint256[] list = [1, 2, 3, 4];
    Box box;
    mapping(uint256 => uint256[]) byKey;

    modifier shrinking() {
        list.pop();
        _;
    }

    function guarded() internal shrinking {}

    function shrink() public {
        list.pop();
    }

    function direct() external {
        for (uint256 i; i < list.length; i++) list.pop(); // left: may write it
        for (uint256 i; i < list.length; i++) list.drop(); // left: reached through
        for (uint256 i; i < list.length; i++) guarded(); // left: reached through
        for (uint256 i; i < list.length; i++) delete list; // left: may write it
    }

    function aliases(uint256 a, uint256 b, Box memory other) external {
        uint256[] storage same = list;
        for (uint256 i; i < list.length; i++) same.pop(); // left: may write it
        for (uint256 i; i < same.length; i++) same = byKey[a]; // left: assigns it
        for (uint256 i; i < box.items.length; i++) delete box; // left: may write it
        for (uint256 i; i < box.items.length; i++) box = other; // left: may write it
        for (uint256 i; i < byKey[a].length; i++) byKey[b].pop(); // left: may write it
        for (uint256 i; i < byKey[a].length; i++) a++; // left: assigns it
    }

    function unseen(address target) external {
        function() internal action = shrink;
        for (uint256 i; i < list.length; i++) action(); // left: function pointer
        for (uint256 i; i < list.length; i++) Resized(target).shrink(); // left: re-enter
        for (uint256 i; i < list.length; i++) target.delegatecall(""); // left: runs other code
        for (uint256 i; i < list.length; i++) { // left: any slot
            assembly {
                sstore(list.slot, 0)
            }
        }
    }

    function inMemory(uint256[] memory a, uint256[] memory b, Box memory first, Box memory second) public pure {
        for (uint256 i; i < a.length; i++) a = b; // left: assigns it
        for (uint256 i; i < first.items.length; i++) second.items = b; // left: may write it
        for (uint256 i; i < a.length; i++) { // left: from assembly
            assembly {
                mstore(b, 0)
            }
        }
    }
}

contract Relocated layout at 0x100000000000000000000 {
    uint256[] list;

    function run() external {
        uint256[] storage same = list;
        uint256[] storage moved = pointer();
        for (uint256 i; i < same.length; i++) moved.pop(); // left: may write it
    }

    function pointer() private pure returns (uint256[] storage result) {
        assembly {
            result.slot := 0x100000000000000000000
        }
    }
}

// file: ForOthersToExtend.sol
pragma solidity ^0.8.29;

abstract contract ForOthersToExtend {
    address[] internal visible = [msg.sender];
    address[] private added = [msg.sender];
    address[] private closed = [msg.sender];

    function add(address payee) internal {
        added.push(payee);
    }

    function pay() external {
        for (uint256 i; i < visible.length; i++) visible[i].call(""); // left: re-enter
        for (uint256 i; i < added.length; i++) added[i].call(""); // left: re-enter
        uint256 closedLength = closed.length;
        for (uint256 i; i < closedLength; i++) closed[i].call("");
    }
}
