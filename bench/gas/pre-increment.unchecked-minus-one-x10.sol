// SPDX-License-Identifier: MIT
// call: run(uint256) [10]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint256 n) external pure returns (uint256 sum) {
        while (n > 0) {
            sum ^= n;
            unchecked {
                n -= 1;
            }
        }
    }
}
