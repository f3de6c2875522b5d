// fixture: --solc 0.8.19
pragma solidity ^0.8.4;

contract Hazards {
    uint8 public cursor;

    function wraps(uint256 n, uint8 m, bool go) external pure returns (uint256 sum) {
        for (uint8 i; i < n; i++) sum++; // left: from wrapping
        for (uint8 i; i <= m; i++) sum++; // left: from wrapping
        for (uint8 i; i < 256; i++) sum++; // left: from wrapping
        for (uint8 i = m; i >= 0; i--) sum++; // left: from wrapping
        for (uint8 i; i < m; i += 2) sum++; // left: from wrapping
        for (uint8 i; i < m || go; i++) sum++; // left: from wrapping
        for (uint8 i; i != m; i++) sum++; // left: from wrapping
        for (uint8 i; i < m; i--) sum++; // left: from wrapping
        for (uint8 i; ; i++) if (sum++ > n) break; // left: from wrapping
    }

    function counter(uint8 m) external returns (uint256 sum) {
        for (uint8 i; i < m; i++) i += 1; // left: changes in the loop
        for (uint8 i; i < m; i++) sum = i = 255; // left: changes in the loop
        for (uint8 i; i < m; i++) (sum, i) = (1, 255); // left: changes in the loop
        for (uint8 i; i < m && (i = 255) > 0; i++) sum++; // left: changes in the loop
        for (uint8 i; i < m; i++) { // left: changes in the loop
            assembly {
                i := 255
            }
        }
        for (uint8 i; i < m; i++) { // left: another `i`
            uint8 i = 7;
            sum += i;
        }
        for (cursor = 0; cursor < m; cursor++) sum++; // left: not a local
    }

    function flow(uint8 m) external pure returns (uint256 sum) {
        for (uint8 i; i < m; i++) { // left: `continue`
            if (i == 1) continue;
            sum++;
        }
        unchecked {
            for (uint8 i; i < m; i++) sum++;
        }
        for (uint8 i; i < m; i++) { // left: never reaches its end
            return i;
        }
    }
}
