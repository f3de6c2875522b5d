pragma solidity ^0.8.4;

contract Observed {
    struct Pool { uint256 staked; }

    uint256 public total;
    uint256[] list;
    Pool main;
    mapping(uint256 => Pool) pools;
    mapping(uint256 => uint256) public balances;

    modifier capped() {
        require(total < 4);
        _;
    }

    modifier repeated() {
        for (uint256 i; i < 2; ++i) {
            total += 1; // left: runs the body
            _;
        }
    }

    function check() internal capped {}

    function hook() internal virtual returns (uint256) {}

    function stakedIn(Pool storage pool) internal view returns (uint256) {
        return pool.staked;
    }

    function finish() internal pure {
        assembly { return(0, 0) }
    }

    function placeholder() external repeated returns (uint256) {
        return total;
    }

    function callee() external {
        for (uint256 i; i < 5; ++i) {
            total += 1; // left: may be the same place
            check();
        }
    }

    function overridden() external returns (uint256 seen) {
        for (uint256 i; i < 2; ++i) {
            total += 1; // left: may be the same place
            seen = hook();
        }
    }

    function staticCall() external returns (uint256 seen) {
        for (uint256 i; i < 2; ++i) {
            total += 1; // left: re-enter and read
            seen = this.total();
        }
    }

    function pointerCall() external returns (uint256 seen) {
        function() internal returns (uint256) look = hook;
        for (uint256 i; i < 2; ++i) {
            total += 1; // left: function pointer
            seen = look();
        }
    }

    function passedOn() external returns (uint256 seen) {
        for (uint256 i; i < 2; ++i) {
            main.staked += 1; // left: may be the same place
            seen = stakedIn(main);
        }
    }

    function aliased() external returns (uint256 seen) {
        Pool storage pool = pools[0];
        for (uint256 i; i < 2; ++i) {
            pools[0].staked += 1; // left: may be the same place
            seen = pool.staked;
        }
    }

    function copied() external returns (Pool memory seen) {
        for (uint256 i; i < 2; ++i) {
            main.staked += 1; // left: may be the same place
            seen = main;
        }
    }

    function otherKey() external {
        for (uint256 i; i < 2; ++i) {
            balances[0] += 1; // left: may be the same place
            balances[i] *= 2;
        }
    }

    function keyMoves(uint8 key) external {
        for (uint256 i; i < 2; ++i) {
            balances[key] += 1;
            key ^= 1;
        }
    }

    function inAssembly() external returns (uint256 seen) {
        for (uint256 i; i < 2; ++i) {
            total += 1; // left: may read any slot
            assembly { seen := sload(0) }
        }
    }

    function returning() external {
        for (uint256 i; i < 3; ++i) {
            total += 1; // left: would skip the write
            if (i == 1) return;
        }
    }

    function halting() external {
        for (uint256 i; i < 3; ++i) {
            total += 1; // left: would skip the write
            if (i == 1) finish();
        }
    }

    function budgeted() external {
        for (uint256 i; i < 3; ++i) {
            total += 1; // left: budgeting gas
            if (gasleft() < 3000) break;
        }
    }

    function element(uint8 rounds) external {
        for (uint256 i; i < rounds; ++i) {
            list[0] += 1; // left: can revert
        }
    }

    bytes32 seed;

    function firstByte() internal view returns (bytes1) {
        return seed[0];
    }

    function byteOfValue() external returns (bytes1 mixed) {
        for (uint256 i; i < 3; ++i) {
            seed = keccak256(abi.encode(seed)); // left: may be the same place
            mixed ^= firstByte();
        }
    }

    function bare(bool go) external {
        if (go) for (uint256 i; i < 2; ++i) total += 1; // left: no block
    }
}

contract Heir is Observed {
    function hook() internal view override returns (uint256) {
        return total;
    }
}
