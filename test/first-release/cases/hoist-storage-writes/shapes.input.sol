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
        for (uint256 i = 1; i <= count; ++i) record(nextId++);
    }

    function fixedRounds(uint64 amount) external {
        for (uint256 i; i < 3; ++i) {
            total = total / 2 + amount;
            if (total > 1000) break;
        }
    }

    function field(uint256 id, uint8 from) external {
        Pool storage pool = pools[id];
        from %= 4;
        for (uint256 i = from; i > 0; --i) {
            pool.staked += pool.count + 1;
        }
    }

    function atLeastOnce() external {
        do {
            total += 7;
        } while (total % 3 != 0);
    }

    function queue() external returns (uint256 sum) {
        while (head < list.length) {
            sum += list[head];
            head++;
        }
    }

    function element(uint8 index) external {
        require(index < list.length);
        for (uint256 i; i < 2; ++i) list[index] += i;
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
