// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    address leader;
    uint256 bid;
    uint64 endsAt;

    function run() external view returns (address, uint64) {
        return (leader, endsAt);
    }
}
