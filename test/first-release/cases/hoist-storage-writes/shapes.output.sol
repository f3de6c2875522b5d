pragma solidity ^0.8.4;

contract Shapes {
    struct Pool { uint128 staked; uint128 count; }

    event Minted(uint256 id);

    uint256 public total;
    uint256 public nextId;
    uint256 public head;
    uint256[] list = [1, 2, 3];
    mapping(uint256 => address) public owners;
    mapping(uint256 => Pool) public pools;

    function record(uint256 id) internal {
        owners[id] = msg.sender;
        emit Minted(id);
    }

    function mint(uint8 count) external {
        count %= 4;
        uint256 newNextId = nextId;
        for (uint256 i = 1; i <= count; ++i) record(newNextId++);
        if (count >= 1) nextId = newNextId;
    }

    function fixedRounds(uint64 amount) external {
        uint256 newTotal = total;
        for (uint256 i; i < 3; ++i) {
            newTotal = newTotal / 2 + amount;
            if (newTotal > 1000) break;
        }
        total = newTotal;
    }

    function field(uint256 id, uint8 from) external {
        Pool storage pool = pools[id];
        from %= 4;
        uint128 newStaked = pool.staked;
        for (uint256 i = from; i > 0; --i) {
            newStaked += pool.count + 1;
        }
        if (from > 0) pool.staked = newStaked;
    }

    function atLeastOnce() external {
        uint256 newTotal = total;
        do {
            newTotal += 7;
        } while (newTotal % 3 != 0);
        total = newTotal;
    }

    function queue() external returns (uint256 sum) {
        uint256 newHead = head;
        while (newHead < list.length) {
            sum += list[newHead];
            newHead++;
        }
        if (newHead != head) head = newHead;
    }

    function element(uint8 index) external {
        require(index < list.length);
        uint256 newListItem = list[index];
        for (uint256 i; i < 2; ++i) newListItem += i;
        list[index] = newListItem;
    }

    function someRounds(uint8 count) external {
        for (uint256 i; i < count % 4; ++i) {
            if (i == 1) continue;
            total += i; // left: may end without writing it
        }
    }

    function boundMoves(uint8 count) external {
        count %= 4;
        for (uint256 i; i < count; --count) {
            total += 2; // left: may end without writing it
        }
    }
}
