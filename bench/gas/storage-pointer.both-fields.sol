// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    struct Range {
        uint256 low;
        uint256 high;
    }

    Range range = Range(1, 9);

    function run() external view returns (uint256) {
        Range memory copy = range;
        require(copy.low != 0);
        return copy.high;
    }
}
