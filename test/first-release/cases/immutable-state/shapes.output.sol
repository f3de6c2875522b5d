// fixture: --solc 0.8.19
pragma solidity ^0.8.8;

interface Token {
    function decimals() external view returns (uint8);
}

type Price is uint128;

contract Shapes is Token {
    enum Mode { Open, Closed }

    uint8 public constant override decimals = 18;
    string public constant symbol = "SHP";
    string private constant prefix = "id:";
    Mode constant mode = Mode.Closed;
    uint256 public immutable supply = 1000 * 10 ** decimals;
    bytes32 public immutable domain = keccak256(abi.encode("domain", 1));
    uint256 public immutable start = block.timestamp;
    uint256 public constant zero = 0;
    uint256 internal constant low = 1;
    uint256 internal constant high = 9;
    Token public immutable token;
    address payable private immutable wallet;
    Price public immutable price;
    uint256 public immutable first;
    uint256 public immutable second;
    uint256 public immutable doubled;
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

    function span() internal pure returns (uint256) {
        return high - low;
    }

    function width() external pure returns (uint256) {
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
