pragma solidity ^0.8.4;

contract Hazards {
    uint8 constant MOST = 255;
    uint8 constant TOO_MUCH = MOST + MOST;

    uint256 stock = 5;
    mapping(uint256 => uint256) balances;

    function drain() public returns (uint8) {
        stock = 0;
        return 1;
    }

    function reassigned(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b);
        a /= 2;
        return a - b; // left: may no longer hold
    }

    function twice(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b);
        a -= b;
        return a - b; // left: may no longer hold
    }

    function inLoop(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b);
        for (uint256 i; i < 3; ++i) {
            a -= b; // left: may no longer hold
        }
        return a;
    }

    function doWhile(uint8 a) external pure returns (uint8) {
        do {
            a--;
        } while (a > 250);
        return a;
    }

    function byCallee() external returns (uint256) {
        require(stock > 0);
        drain();
        return stock - 1; // left: may write it
    }

    function inGuard() external returns (uint256) {
        require(stock > 0 && drain() == 1);
        return stock - 1; // left: may write it
    }

    function inOperand() external {
        stock = 300;
        require(stock > 255);
        stock -= drain(); // left: may write it
    }

    function reentered() external returns (uint256) {
        require(stock > 0);
        this.drain();
        return stock - 1; // left: re-enter
    }

    function otherKey(bool same) external {
        balances[0] = 1;
        require(balances[0] > 0);
        balances[same ? 0 : 1] = 0;
        balances[0]--; // left: may write it
    }

    function memoryAlias(uint256[1] memory a) external pure returns (uint256) {
        uint256[1] memory b = a;
        require(a[0] > 0);
        b[0] = 0;
        return a[0] - 1; // left: may write it
    }

    function signed(int256 a, int256 b) external pure returns (int256) {
        require(a >= b);
        return a - b;
    }

    function either(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b || b > 5);
        return a - b;
    }

    function reversed(uint256 a, uint256 b) external pure returns (uint256) {
        require(a <= b);
        return a - b;
    }

    function offByOne(uint256 a) external pure returns (uint256) {
        require(a >= 1);
        return a - 2;
    }

    function fallsThrough(uint256 a, uint256 b) external pure returns (uint256 gap) {
        if (a < b) gap = 1;
        gap = a - b;
    }

    function guardOnBranch(uint256 a, uint256 b, bool strict) external pure returns (uint256) {
        if (strict) require(a >= b);
        return a - b;
    }

    function hidden(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b);
        {
            uint256 a = 0;
            return a - b;
        }
    }

    function hides(uint256 a) external pure returns (uint256) {
        require(a > 0);
        {
            uint256 a = a - 1; // left: would hide
            return a;
        }
    }

    function otherArithmetic(uint256 a, uint256 b) external pure returns (uint256) {
        require(a >= b);
        return (a - b) * b; // left: needs its overflow check
    }

    function compound(uint256 a, uint256 b) external {
        require(a >= b);
        stock += a - b; // left: needs its overflow check
    }

    function overflowingConstant(uint256 a) external pure returns (uint256) {
        require(a > 0);
        return (a - 1) | TOO_MUCH; // left: needs its overflow check
    }
}
