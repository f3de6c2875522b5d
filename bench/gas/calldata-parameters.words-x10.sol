// SPDX-License-Identifier: MIT
// call: run(uint256[]) [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]
// compilers: 0.5.16
pragma solidity >=0.5.0;

contract Sample {
    function run(uint256[] memory values) public pure returns (uint256 sum) {
        for (uint256 i; i < values.length; ++i) {
            sum ^= values[i];
        }
    }
}
