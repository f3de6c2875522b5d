pragma solidity ^0.8.4;

interface Oracle {
    function price() external view returns (uint256);
}

contract Shapes {
    struct Pool {
        uint256[] stakes;
        uint256[] rewards;
        uint256 length;
    }

    uint256[] private _amounts = [1, 2, 3];
    uint256[] public log;
    mapping(address => Pool) pools;

    function stake(uint256 amount) external {
        pools[msg.sender].stakes.push(amount % 100);
    }

    function writesOtherPlaces() external {
        uint256 amountsLength = _amounts.length;
        for (uint256 i; i < amountsLength; i++) {
            _amounts[i] = amountsLength;
            record(i);
        }
        Pool storage pool = pools[msg.sender];
        // Pay everyone.
        uint256 stakesLength = pool.stakes.length;
        // slither-disable-next-line calls-loop
        for (uint256 i; i < stakesLength; i++) {
            pool.rewards.push(pool.stakes[i]);
        }
        for (uint256 i; i < pool.length; i++) pool.length--;
    }

    function record(uint256 value) internal {
        log.push(value);
    }

    function viewCall(Oracle oracle) external view returns (uint256 sum) {
        uint256 i;
        uint256 logLength = log.length;
        while (i < logLength) sum += log[i++] + oracle.price();
    }

    function names(bytes memory data, uint256 dataLength) external pure returns (uint256 sum) {
        uint256 dataCount = data.length;
        for (uint256 i; i < dataCount; i++) sum += dataLength % 7;
        for (uint256 i; i < dataCount; i++) data[i] = 0;
    }

    function digits(uint256[] memory _721Ids) external pure returns (uint256 sum) {
        uint256 _721IdsLength = _721Ids.length;
        for (uint256 i; i < _721IdsLength; i++) sum++;
    }

    function reuse(uint256[] memory values) external pure returns (uint256 sum) {
        uint256 count = values.length;
        for (uint256 i; i < count; i++) sum ^= values[i] ^ count;
    }

    function nested(uint256[][] memory rows) external pure returns (uint256 sum) {
        uint256 rowsLength = rows.length;
        for (uint256 i; i < rowsLength; i++) {
            uint256 rowLength = rows[i].length;
            for (uint256 j; j < rowLength; j++) {
                sum ^= rows[i][j];
            }
        }
    }
}
