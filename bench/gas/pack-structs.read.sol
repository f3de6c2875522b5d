// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    struct Lock {
        address owner;
        uint256 amount;
        uint64 until;
    }

    mapping(uint256 => Lock) locks;

    function run() external view returns (address, uint64) {
        return (locks[1].owner, locks[1].until);
    }
}
