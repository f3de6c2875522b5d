// fixture: --solc 0.8.19
// file: src/Base.sol
pragma solidity ^0.8.4;

interface ICounter {
    function count(uint256[] memory a) external returns (uint256);
}

contract Base is ICounter {
    function count(uint256[] calldata a) public pure returns (uint256) { return a.length; }
    function shared(uint256[] calldata a) public pure virtual returns (uint256) { return a[0]; }
    function outer(uint256[] calldata a) external pure virtual returns (uint256) { return a[0]; }
    function chained(uint256[] calldata a) external pure returns (uint256) { return inner(a); }
    function inner(uint256[] calldata a) public pure returns (uint256) { return a[0]; }

    function written(uint256[] memory a) public pure virtual returns (uint256) { return a[0]; } // left: must match
    function open(uint256[] memory a) public pure virtual returns (uint256) { return a[0]; } // left: is virtual
    function tested(uint256[] memory a) public pure returns (uint256) { return a[0]; } // left: Base.t.sol
    function stored(uint256[] memory a) public pure returns (uint256) { return a[0]; } // left: not in calldata
    function pointed(uint256[] memory a) public pure returns (uint256) { return a[0]; } // left: as a value
    function mocked(uint256[] calldata a) public pure virtual returns (uint256) { return a[0]; }

    uint256[] list = [1];

    function use() external view returns (uint256, bytes4) {
        function(uint256[] memory) pure returns (uint256) pointer = pointed;
        return (stored(list) + pointer(list), this.count.selector);
    }
}

abstract contract Unfinished {
    function size(bytes memory a) public pure returns (uint256) { return a.length; } // left: completed elsewhere
    function length(bytes calldata a) external pure returns (uint256) { return a.length; }
}

library InMemory {
    function size(bytes memory data) internal pure returns (uint256) { return data.length; }
}

library InCalldata {
    function size(bytes calldata data) internal pure returns (uint256) { return data.length; }
}

contract Overloads {
    using InMemory for bytes;
    using InCalldata for bytes;

    function pick(bytes memory data, uint8 n) private pure returns (uint256) { return data.length + n; }
    function pick(bytes calldata data, uint256 n) private pure returns (uint256) { return data.length * n; }

    function attached(bytes memory data) external pure returns (uint256) { // left: would also suit
        return data.size();
    }

    function plain(bytes memory data, uint8 n) external pure returns (uint256) { // left: would also suit
        return pick(data, n);
    }
}
// file: src/Heir.sol
pragma solidity ^0.8.4;

import {Base} from "./Base.sol";

contract Heir is Base {
    function shared(uint256[] calldata b) public pure override returns (uint256) { return super.shared(b) ^ b[1]; }
    function outer(uint256[] memory b) public pure override returns (uint256) { return ++b[0]; } // left: writes it
    function written(uint256[] memory b) public pure override returns (uint256) { return ++b[0]; }
}
// file: test/Base.t.sol
pragma solidity ^0.8.4;

import {Base} from "../src/Base.sol";

contract BaseTest is Base {
    function mocked(uint256[] calldata) public pure override returns (uint256) { return 1; }
    function testIt() external view returns (uint256) { return tested(new uint256[](1)) + this.count(list); }
}
// file: foundry.toml
[profile.default]
