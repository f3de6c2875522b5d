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
        for (uint256 i; i < _amounts.length; i++) {
            _amounts[i] = _amounts.length;
            record(i);
        }
        Pool storage pool = pools[msg.sender];
        // Pay everyone.
        // slither-disable-next-line calls-loop
        for (uint256 i; i < pool.stakes.length; i++) {
            pool.rewards.push(pool.stakes[i]);
        }
        for (uint256 i; i < pool.length; i++) pool.length--;
    }

    function record(uint256 value) internal {
        log.push(value);
    }

    function viewCall(Oracle oracle) external view returns (uint256 sum) {
        uint256 i;
        while (i < log.length) sum += log[i++] + oracle.price();
    }

    function names(bytes memory data, uint256 dataLength) external pure returns (uint256 sum) {
        for (uint256 i; i < data.length; i++) sum += dataLength % 7;
        for (uint256 i; i < data.length; i++) data[i] = 0;
    }

    function digits(uint256[] memory _721Ids) external pure returns (uint256 sum) {
        for (uint256 i; i < _721Ids.length; i++) sum++;
    }

    function reuse(uint256[] memory values) external pure returns (uint256 sum) {
        uint256 count = values.length;
        for (uint256 i; i < values.length; i++) sum ^= values[i] ^ count;
    }

    function nested(uint256[][] memory rows) external pure returns (uint256 sum) {
        for (uint256 i; i < rows.length; i++) {
            for (uint256 j; j < rows[i].length; j++) {
                sum ^= rows[i][j];
            }
        }
    }
}
