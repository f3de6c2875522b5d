pragma solidity ^0.8.19;

contract Buffers {
    function fresh() internal pure returns (bytes memory) {
        bytes memory buffer = ""; // left: writes memory from assembly
        return buffer;
    }

    function blank() internal pure returns (string memory) {
        string memory text;
        return text;
    }

    function grown(uint256 word) external pure returns (bytes memory buffer, bytes memory untouched) {
        buffer = fresh();
        assembly {
            mstore(buffer, 32)
            mstore(add(buffer, 32), word)
            mstore(0x40, add(buffer, 64))
        }
    }

    function shown() external pure returns (string memory) {
        return blank();
    }
}
