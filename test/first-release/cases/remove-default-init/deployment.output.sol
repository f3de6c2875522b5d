pragma solidity ^0.8.4;

contract Base {
    constructor(uint256) {
        prepare();
    }

    function prepare() internal virtual {}
}

contract Order is Base {
    uint256 public first = setSecond();
    uint256 public second = 0; // left: deployment may set it
    uint256 public byBase = 0; // left: deployment may set it
    uint256 public byArgument = 0; // left: deployment may set it
    uint256 public byOwnConstructor;

    constructor() Base(byArgument = 3) {
        byOwnConstructor = 4;
    }

    function setSecond() internal returns (uint256) {
        return second = 7;
    }

    function prepare() internal override {
        byBase = 5;
    }
}
