// SPDX-License-Identifier: MIT
// call: run(uint256) [5]
pragma solidity ^0.8.4;

contract Sample {
    struct Range {
        uint128 low;
        uint128 high;
    }

    Range range = Range(1, 9);

    function run(uint256 value) external view returns (uint256) {
        Range memory copy = range;
        require(value >= copy.low);
        require(value <= copy.high);
        return (value - copy.low) * copy.high;
    }
}
