// SPDX-License-Identifier: MIT
// call: run(string) ["solfix"]
pragma solidity ^0.8.4;

contract Sample {
    string name;

    function run(string memory text) external {
        name = text;
    }
}
