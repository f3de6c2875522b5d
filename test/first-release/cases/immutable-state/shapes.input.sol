// fixture: --solc 0.8.19
pragma solidity ^0.8.0;

interface Token {
    function decimals() external view returns (uint8);
}

type Price is uint128;

contract Shapes is Token {
    enum Mode { Open, Closed }

    uint8 public override decimals = 18;
    string public symbol = "SHP";
    string private prefix = "id:";
    Mode mode = Mode.Closed;
    uint256 public supply = 1000 * 10 ** decimals;
    bytes32 public domain = keccak256(abi.encode("domain", 1));
    uint256 public start = block.timestamp;
    uint256 public zero = 0;
    uint256 internal low = 1;
    uint256 internal high = 9;
    Token public token;
    address payable private wallet;
    Price public price;
    uint256 public first;
    uint256 public second;
    uint256 public doubled;
    uint256 public counter;
    uint256 public neverSet;

    constructor(Token token_, uint128 price_) {
        token = token_;
        wallet = payable(msg.sender);
        price = Price.wrap(price_);
        (first, second) = (price_, 2);
        doubled = twice();
    }

    function twice() internal view returns (uint256) {
        return first * 2;
    }

    function label(string memory id) external view returns (bytes memory) {
        return abi.encodePacked(prefix, id, bytes(prefix).length);
    }

    function span() internal view returns (uint256) {
        return high - low;
    }

    function width() external view returns (uint256) {
        return span() + 1;
    }

    function isOpen() external view virtual returns (bool) {
        return mode == Mode.Open;
    }

    function bump(uint256 start) external returns (address) {
        counter += start + low;
        return wallet;
    }
}
