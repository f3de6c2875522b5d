// SPDX-License-Identifier: MIT
// compilers: 0.5.16 0.6.12 0.7.6
// call: run(uint256) [0]
pragma solidity >=0.5.0 <0.8.0;

contract Sample {
    function run(uint256 amount) external pure {
        require(amount > 0, "Vault: transfer to the zero address");
    }
}
