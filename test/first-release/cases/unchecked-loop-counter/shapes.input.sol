// fixture: --solc 0.8.19
pragma solidity ^0.8.4;

contract Shapes {
    uint256 constant LIMIT = 12;

    function bounds(uint8 n) external pure returns (uint256 sum) {
        for (uint256 i = 1; i <= LIMIT; i++) {
            sum += i;
        }
        for (uint256 i; i <= n; i++) {
            sum += i;
        }
        for (uint8 i; n > i && sum < 1000; i++) {
            sum += i;
            // the last word
        }
        for (uint8 i; i < 200; i += 50) {
            sum += i; // trailing
        }
    }

    function down(uint8 n) external pure returns (int256 sum) {
        for (uint8 i = n; i > 0; i--) {
            sum++;
        }
        for (uint8 i = n; i != 0; i = i - 1) {
            sum++;
        }
        for (int256 i = 5; i >= 0; --i) {
            sum += i;
        }
    }

    function bodies(uint8 n) external pure returns (uint256 sum) {
        for (uint256 i; i < n; i++) sum += i; // on one line
        for (uint256 i; i < n; i++)
            if (i == 2) sum += 1;
            else sum += 2;
        for (uint256 i; i < 3; i++) { sum += i; sum *= 2; }
        for (uint256 i; i < 3; i++) {}
        for (uint256 i; i < 3; i++) for (uint256 j; j < 3; j++) {
            sum += i * j;
        }
        uint256 k;
        for (; k < n; k++) {
            if (k == 5) break;
            for (uint256 j; j < 2; j++) { // left: `continue`
                if (j == 1) continue;
                sum++;
            }
        }
        return sum + k;
    }
}
