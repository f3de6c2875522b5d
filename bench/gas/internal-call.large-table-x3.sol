// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    uint256 base = 1;

    function lookUp(uint256 key) public pure returns (uint256) {
        uint256[] memory table = new uint256[](900);
        table[key] = key;
        return table[key];
    }

    function run() external view returns (uint256) {
        return base + this.lookUp(1) + this.lookUp(2) + this.lookUp(3);
    }
}
