// SPDX-License-Identifier: MIT
// call: run(uint64[],uint256,uint256) [[1, 2], 0, 1]
pragma solidity ^0.8.4;

contract Sample {
    function run(uint64[] memory bounds, uint256 low, uint256 high) external pure returns (uint256 mix) {
        if (low != 1) mix ^= bounds[low] ^ bounds[high];
        if (low != 2) mix ^= bounds[low] & bounds[high];
        if (low != 3) mix ^= bounds[low] | bounds[high];
        if (low != 4) mix ^= bounds[low] >> bounds[high];
        if (low != 5) mix ^= bounds[high] >> bounds[low];
    }
}
