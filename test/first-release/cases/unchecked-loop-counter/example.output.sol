pragma solidity ^0.8.4;

contract Payroll {
    function total(uint256[] calldata wages) external pure returns (uint256 sum) {
        for (uint256 i; i < wages.length;) {
            sum += wages[i];
            unchecked {
                ++i;
            }
        }
    }
}
