pragma solidity ^0.8.4;

contract Guards {
    error TooLittle();

    uint256 public stock = 50;
    uint256 public reserved = 20;
    mapping(uint256 => uint256[]) rows;

    function reverting(uint256 amount) external {
        if (amount > stock || reserved < amount) revert TooLittle();
        // Both fall together.
        unchecked {
            stock -= amount;
            reserved -= amount; // never below zero
        }
    }

    function branches(uint256 a, uint256 b) external pure returns (uint256) {
        if (a > b) {
            unchecked {
                return a - b;
            }
        } else {
            unchecked {
                return b - a;
            }
        }
    }

    function conditional(uint8 a, uint8 b) external pure returns (uint256) {
        unchecked {
            return a < b ? 0 : (a - b) / 2;
        }
    }

    function declared(uint256 count) external pure returns (uint256) {
        if (count == 0) return 0;
        uint256 last;
        unchecked {
            // solhint-disable-next-line
            last = count - 1;
        }
        return last;
    }

    function pointer(uint256 id) external view returns (uint256) {
        require(id != 0);
        uint256[] storage row;
        unchecked {
            row = rows[id - 1];
        }
        return row.length;
    }

    function countDown(uint8 rounds) external pure returns (uint256 sum) {
        while (rounds > 250) {
            unchecked {
                rounds--;
            }
            sum ^= rounds;
        }
    }

    function constantBound(uint256 a) external pure returns (uint256) {
        require(a > 9);
        unchecked {
            return a - 10;
        }
    }
}
