// fixture: --solc 0.8.19
pragma solidity ^0.8.4;

contract Shapes {
    uint256 constant LIMIT = 12;

    function bounds(uint8 n) external pure returns (uint256 sum) {
        for (uint256 i = 1; i <= LIMIT;) {
            sum += i;
            unchecked {
                ++i;
            }
        }
        for (uint256 i; i <= n;) {
            sum += i;
            unchecked {
                ++i;
            }
        }
        for (uint8 i; n > i && sum < 1000;) {
            sum += i;
            // the last word
            unchecked {
                ++i;
            }
        }
        for (uint8 i; i < 200;) {
            sum += i; // trailing
            unchecked {
                i += 50;
            }
        }
    }

    function down(uint8 n) external pure returns (int256 sum) {
        for (uint8 i = n; i > 0;) {
            sum++;
            unchecked {
                --i;
            }
        }
        for (uint8 i = n; i != 0;) {
            sum++;
            unchecked {
                i = i - 1;
            }
        }
        for (int256 i = 5; i >= 0;) {
            sum += i;
            unchecked {
                --i;
            }
        }
    }

    function bodies(uint8 n) external pure returns (uint256 sum) {
        for (uint256 i; i < n;) {
            sum += i; // on one line
            unchecked {
                ++i;
            }
        }
        for (uint256 i; i < n;) {
            if (i == 2) sum += 1;
            else sum += 2;
            unchecked {
                ++i;
            }
        }
        for (uint256 i; i < 3;) {
            sum += i;
            sum *= 2;
            unchecked {
                ++i;
            }
        }
        for (uint256 i; i < 3;) {
            unchecked {
                ++i;
            }
        }
        for (uint256 i; i < 3;) {
            for (uint256 j; j < 3;) {
                sum += i * j;
                unchecked {
                    ++j;
                }
            }
            unchecked {
                ++i;
            }
        }
        uint256 k;
        for (; k < n;) {
            if (k == 5) break;
            for (uint256 j; j < 2; j++) { // left: `continue`
                if (j == 1) continue;
                sum++;
            }
            unchecked {
                ++k;
            }
        }
        return sum + k;
    }
}
