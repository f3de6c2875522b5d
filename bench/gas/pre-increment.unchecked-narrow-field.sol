// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

contract Sample {
    struct Tally {
        uint64 yes;
        uint64 no;
    }

    Tally tally = Tally(1, 1);

    function run() external {
        unchecked {
            tally.no += 1;
        }
    }
}
