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
        uint256 rate = _rate;
        if (a > rate) return a - rate;
        return rate;
    }

    function field(uint256 id) external view returns (bool) {
        Pool storage pool = pools[id];
        uint64 poolEnd = pool.end;
        require(poolEnd < 10 || poolEnd > 20);
        Phase poolPhase = pool.phase;
        return poolPhase == Phase.Open || poolPhase == Phase.Closed;
    }

    function nested(address from, uint256 amount) external {
        uint256 currentAllowance = allowance[from][msg.sender];
        if (currentAllowance != type(uint256).max) allowance[from][msg.sender] = currentAllowance + (amount >> 1);
    }

    function sender() external {
        uint256 senderRewards = rewards[_msgSender()];
        require(senderRewards < 5);
        rewards[_msgSender()] = senderRewards + 1;
    }

    function holder(uint256 id) external view returns (bool) {
        address cachedHolder = tokenToHolder[id];
        return cachedHolder == address(0) || cachedHolder == msg.sender;
    }

    function element(uint256 i) external view returns (uint256) {
        uint256 price = prices[i];
        require(price > 4);
        return price;
    }

    function alreadyHeld() external returns (uint256) {
        uint256 id = nextId;
        nextId = id + 1;
        return id;
    }

    function declaredLater() external view returns (uint256) {
        uint256 supply = total;
        require(supply != 0);
        return supply / 2;
    }

    function justSet(address next) external {
        owner = next;
        emit Owned(next);
    }

    function setToSender() external {
        owner = msg.sender;
        emit Owned(msg.sender);
    }

    function computed(uint256 a, uint256 b) external {
        uint256 newTotal = total - (a - b);
        total = newTotal;
        emit Changed(newTotal);
    }

    function narrow(uint8 value) external {
        uint256 newTotal = value;
        total = newTotal;
        emit Changed(newTotal + 255);
    }

    function stepped() external {
        uint8 newSmall = ++small;
        emit Changed(newSmall);
    }

    function inLoop(uint8 n) external view returns (uint256 sum) {
        uint256 rate = _rate;
        for (uint256 i; i < n % 4; ++i) {
            for (uint256 j; j < 2; ++j) sum += rate;
        }
    }

    function acrossStaticCall() external view returns (uint256) {
        IOracle cachedOracle = oracle;
        require(address(cachedOracle) != address(0));
        return cachedOracle.price() + cachedOracle.price();
    }

    function writeOnPathThatReturns(bool reset) external returns (uint256) {
        uint256 currentTotal = total;
        require(currentTotal < 1000);
        if (reset) {
            total = 7;
            return 0;
        }
        return currentTotal;
    }

    function otherField(uint256 id) external returns (uint256) {
        uint128 poolTotal = pools[id].total;
        require(poolTotal < 9);
        pools[id].end = 15;
        return poolTotal;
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
        uint256 amountOwed = amountOwedToRecipient[a];
        emit Seen(abi.encode(amountOwed, amountOwed));
        uint256 cachedAmountToClaim = amountToClaim[a];
        emit Seen(abi.encode(cachedAmountToClaim, cachedAmountToClaim));
        uint256 amountFunded = addressToAmountFunded[a];
        emit Seen(abi.encode(amountFunded, amountFunded));
        uint256 cachedNumberOfPurchases = numberOfPurchases[a];
        emit Seen(abi.encode(cachedNumberOfPurchases, cachedNumberOfPurchases));
    }

    function usedGasAndOthers(address a) external {
        uint256 cachedUsedGas = usedGas[a];
        emit Seen(abi.encode(cachedUsedGas, cachedUsedGas));
        uint8 cachedDecimals = decimals[a];
        emit Seen(abi.encode(cachedDecimals, cachedDecimals));
        uint256 bonus = bonuses[a];
        emit Seen(abi.encode(bonus, bonus));
        address cachedReferredBy = referredBy[a];
        emit Seen(abi.encode(cachedReferredBy, cachedReferredBy));
    }

    function whiteListAndOthers(address a) external {
        bool cachedWhiteList = whiteList[a];
        emit Seen(abi.encode(cachedWhiteList, cachedWhiteList));
        bool isMinter = minters[a];
        emit Seen(abi.encode(isMinter, isMinter));
        uint256 cachedClaimedBitMap = claimedBitMap[a];
        emit Seen(abi.encode(cachedClaimedBitMap, cachedClaimedBitMap));
    }

    function element(address a) external view returns (uint256) {
        uint256 ownedId = ownedIds[a][0];
        require(ownedId > 1);
        return ownedId;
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
