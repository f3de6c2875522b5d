// SPDX-License-Identifier: MIT
// call: run(uint256) [31]
pragma solidity ^0.8.4;

contract Sample {
    struct Tariff {
        uint256 fee;
        uint256 paid;
    }

    Tariff tariff = Tariff(3, 1);

    function run(uint256 zones) external view returns (uint256 due) {
        Tariff memory copy = tariff;
        if (zones & 1 != 0) due ^= copy.fee;
        if (zones & 2 != 0) due ^= copy.fee << 1;
        if (zones & 4 != 0) due ^= copy.fee << 2;
        if (zones & 8 != 0) due ^= copy.fee << 3;
        if (zones & 16 != 0) due ^= copy.fee << 4;
    }
}
