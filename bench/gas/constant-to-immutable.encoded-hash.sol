// SPDX-License-Identifier: MIT
// compilers: 0.7.6
pragma solidity >=0.7.0;

contract Sample {
    bytes32 constant VALUE = keccak256(abi.encode("vault", 1));

    function run() external view returns (bytes32) {
        return VALUE;
    }
}
