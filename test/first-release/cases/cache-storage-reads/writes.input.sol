pragma solidity ^0.8.4;

import {Missing} from "./Missing.sol";

library Counter {
    struct Data { uint256 value; }

    function bump(Data storage self) internal {
        self.value += 1;
    }
}

contract Writes {
    using Counter for Counter.Data;

    uint256 total = 1;
    Counter.Data counter;
    uint256[] list = [1, 2];
    mapping(uint256 => uint256) entries;
    mapping(uint256 => Counter.Data) counters;
    mapping(bytes => uint256) named;

    modifier around() {
        uint256 before = total;
        _;
        require(total > before); // left: runs the body
    }

    function bump() public returns (uint256) {
        return ++total;
    }

    function hook() internal virtual {}

    function placeholder() external around {
        bump();
    }

    function callee() external returns (uint256) {
        uint256 before = total;
        bump();
        return total - before; // left: may write it
    }

    function overridden() external returns (uint256) {
        uint256 before = total;
        hook();
        return total - before; // left: may write it
    }

    function reentered() external returns (uint256) {
        uint256 before = total;
        this.bump();
        return total - before; // left: re-enter
    }

    function pointerCall() external returns (uint256) {
        function() internal returns (uint256) action = bump;
        uint256 before = total;
        action();
        return total - before; // left: function pointer
    }

    function unresolved() external returns (uint256) {
        uint256 before = total;
        Missing.touch();
        return total - before; // left: not resolved
    }

    function inAssembly() external returns (uint256) {
        uint256 before = total;
        assembly { sstore(total.slot, 77) }
        return total + before; // left: any slot
    }

    function sameStatement() external returns (uint256) {
        uint256 before = total;
        total += bump();
        return before;
    }

    function operandOrder() external returns (uint256 sum) {
        sum = total + bump() + total; // left: may write it
    }

    function byLibrary() external returns (uint256) {
        uint256 before = counter.value;
        counter.bump();
        return counter.value - before; // left: may write it
    }

    function byPointer(bool same) external returns (uint256) {
        Counter.Data storage other = counters[same ? 0 : 1];
        uint256 before = counters[0].value;
        other.value = before + 5;
        return counters[0].value; // left: may write it
    }

    function otherKey(uint8 from, uint8 to) external returns (uint256) {
        uint256 before = entries[from % 2];
        entries[to % 2] = before + 1;
        return entries[from % 2]; // left: may write it
    }

    function parentDeleted() external returns (uint256) {
        uint256 before = counter.value;
        delete counter;
        return counter.value + before; // left: may write it
    }

    function popped() external returns (uint256) {
        uint256 last = list[1];
        list.pop();
        return list[1] + last; // left: may write it
    }

    function keyChanged(uint256 key) external view returns (uint256) {
        uint256 first = entries[key];
        key ^= 1;
        return entries[key] + first; // left: assigns it
    }

    function keyEdited() external returns (uint256) {
        bytes memory key = "a";
        uint256 one = 1;
        named[key] = one;
        key[0] = "b";
        return named[key]; // left: may write it
    }

    function keyIsItself(uint256 value) external returns (uint256) {
        entries[entries[7]] = value;
        return entries[entries[7]];
    }

    function pointerMoved() external view returns (uint256) {
        Counter.Data storage data = counter;
        uint256 first = data.value;
        data = counters[0];
        return data.value + first; // left: assigns it
    }

    function laterInLoop() external returns (uint256 sum) {
        for (uint256 i; i < 3; ++i) {
            sum += total; // left: may write it
            bump();
        }
    }

    function beforeContinue() external returns (uint256 sum) {
        uint256 before = total;
        for (uint256 i; i < 3; ++i) {
            if (i == 0) {
                bump();
                continue;
            }
            sum += total - before; // left: may write it
        }
    }

    function inCatch() external returns (uint256) {
        uint256 before = total;
        try this.bump() {
            return total - before; // left: re-enter
        } catch {
            return 0;
        }
    }
}

contract Heir is Writes {
    function hook() internal override {
        total += 2;
    }
}

contract Metered {
    uint256 uses = 2;

    modifier metered() virtual {
        _;
    }

    function peek() internal view metered returns (uint256) {
        return 1;
    }

    function aroundView() external returns (uint256 sum) {
        sum = uses;
        peek();
        sum += uses; // left: may write it
    }

    function aroundViewPointer() external returns (uint256 sum) {
        function() view returns (uint256) look = peek;
        sum = uses;
        look();
        sum += uses; // left: function pointer
    }
}

contract Counting is Metered {
    modifier metered() override {
        uses += 5;
        _;
    }
}
// hidden file: Missing.sol
pragma solidity ^0.8.4;

library Missing {
    function touch() internal {
        assembly { sstore(0, add(sload(0), 1)) }
    }
}
