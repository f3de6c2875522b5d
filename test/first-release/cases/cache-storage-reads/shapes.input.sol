pragma solidity ^0.8.4;

interface IOracle {
    function price() external view returns (uint256);
}

contract Shapes {
    enum Phase { Open, Closed }
    struct Pool { uint128 total; uint64 end; Phase phase; }

    event Changed(uint256 value);
    event Owned(address owner);

    uint256 private _rate = 3;
    uint256 public total = 100;
    uint256 public nextId;
    uint8 small = 250;
    address public owner;
    IOracle oracle;
    uint256[] prices = [4, 5, 6];
    mapping(uint256 => Pool) pools;
    mapping(address => uint256) public rewards;
    mapping(address => mapping(address => uint256)) public allowance;
    mapping(uint256 => address) tokenToHolder;

    function _msgSender() internal view virtual returns (address) {
        return msg.sender;
    }

    function twice(uint256 a) external view returns (uint256) {
        if (a > _rate) return a - _rate;
        return _rate;
    }

    function field(uint256 id) external view returns (bool) {
        Pool storage pool = pools[id];
        require(pool.end < 10 || pool.end > 20);
        return pool.phase == Phase.Open || pool.phase == Phase.Closed;
    }

    function nested(address from, uint256 amount) external {
        if (allowance[from][msg.sender] != type(uint256).max) allowance[from][msg.sender] += amount >> 1;
    }

    function sender() external {
        require(rewards[_msgSender()] < 5);
        rewards[_msgSender()]++;
    }

    function holder(uint256 id) external view returns (bool) {
        return tokenToHolder[id] == address(0) || tokenToHolder[id] == msg.sender;
    }

    function element(uint256 i) external view returns (uint256) {
        require(prices[i] > 4);
        return prices[i];
    }

    function alreadyHeld() external returns (uint256) {
        uint256 id = nextId;
        nextId++;
        return id;
    }

    function declaredLater() external view returns (uint256) {
        require(total != 0);
        uint256 supply = total;
        return supply / 2;
    }

    function justSet(address next) external {
        owner = next;
        emit Owned(owner);
    }

    function setToSender() external {
        owner = msg.sender;
        emit Owned(owner);
    }

    function computed(uint256 a, uint256 b) external {
        total -= a - b;
        emit Changed(total);
    }

    function narrow(uint8 value) external {
        total = value;
        emit Changed(total + 255);
    }

    function stepped() external {
        small++;
        emit Changed(small);
    }

    function inLoop(uint8 n) external view returns (uint256 sum) {
        for (uint256 i; i < n % 4; ++i) {
            for (uint256 j; j < 2; ++j) sum += _rate;
        }
    }

    function acrossStaticCall() external view returns (uint256) {
        require(address(oracle) != address(0));
        return oracle.price() + oracle.price();
    }

    function writeOnPathThatReturns(bool reset) external returns (uint256) {
        require(total < 1000);
        if (reset) {
            total = 7;
            return 0;
        }
        return total;
    }

    function otherField(uint256 id) external returns (uint256) {
        require(pools[id].total < 9);
        pools[id].end = 15;
        return pools[id].total;
    }
}

contract Names {
    mapping(address => uint256) amountOwedToRecipient;
    mapping(address => uint256) amountToClaim;
    mapping(address => uint256) addressToAmountFunded;
    mapping(address => uint256) numberOfPurchases;
    mapping(address => uint256) usedGas;
    mapping(address => uint8) decimals;
    mapping(address => uint256) bonuses;
    mapping(address => address) referredBy;
    mapping(address => bool) whiteList;
    mapping(address => bool) minters;
    mapping(address => uint256) claimedBitMap;
    mapping(address => uint256[]) ownedIds;

    event Seen(bytes values);

    function amountOwedToRecipientAndOthers(address a) external {
        emit Seen(abi.encode(amountOwedToRecipient[a], amountOwedToRecipient[a]));
        emit Seen(abi.encode(amountToClaim[a], amountToClaim[a]));
        emit Seen(abi.encode(addressToAmountFunded[a], addressToAmountFunded[a]));
        emit Seen(abi.encode(numberOfPurchases[a], numberOfPurchases[a]));
    }

    function usedGasAndOthers(address a) external {
        emit Seen(abi.encode(usedGas[a], usedGas[a]));
        emit Seen(abi.encode(decimals[a], decimals[a]));
        emit Seen(abi.encode(bonuses[a], bonuses[a]));
        emit Seen(abi.encode(referredBy[a], referredBy[a]));
    }

    function whiteListAndOthers(address a) external {
        emit Seen(abi.encode(whiteList[a], whiteList[a]));
        emit Seen(abi.encode(minters[a], minters[a]));
        emit Seen(abi.encode(claimedBitMap[a], claimedBitMap[a]));
    }

    function element(address a) external view returns (uint256) {
        require(ownedIds[a][0] > 1);
        return ownedIds[a][0];
    }
}

library Accounts {
    function isEmpty(address account) internal pure returns (bool) {
        return account == address(0);
    }
}

contract Payable {
    using Accounts for address;

    address miner;

    function attached() external returns (bool) {
        miner = block.coinbase;
        return miner.isEmpty(); // left: address payable
    }
}
