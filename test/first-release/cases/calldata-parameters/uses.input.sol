// fixture: --solc 0.8.19 --optimizer-runs 200
pragma solidity ^0.8.16;

library Lists {
    function sum(uint256[] memory list) internal pure returns (uint256 total) {
        for (uint256 i; i < list.length; ++i) total ^= list[i];
    }

    function clear(uint256[] memory list) internal pure {
        wipe(list);
    }

    function wipe(uint256[] memory list) private pure {
        delete list[0];
    }

    function same(uint256[] memory list) internal pure returns (uint256[] memory) {
        return list;
    }
}

contract Moved {
    using Lists for uint256[];

    struct Order { uint256 id; uint256 amount; bytes note; }

    string public title;
    string[] public titles;
    mapping(string => uint256) public ids;

    event Named(string indexed key, string name);

    function name(string memory text) public {
        title = text;
        titles.push(text);
        ids[text] = bytes(text).length;
        emit Named(text, text);
    }

    function hashed(bytes memory data, bytes memory) external pure returns (bytes32) {
        return keccak256(data);
    }

    function decoded(bytes memory data) external pure returns (uint256) {
        return abi.decode(data, (uint256));
    }

    function throughLocal(Order[] memory orders) external pure returns (uint256 total) {
        for (uint256 i; i < orders.length; ++i) {
            Order memory order = orders[i];
            total ^= order.id ^ size(order);
        }
    }

    function size(Order memory order) private pure returns (uint256) {
        return order.amount ^ order.note.length;
    }

    function copiedOnce(uint256[] memory list) external pure returns (uint256) {
        return list.sum();
    }

    function fromCalldata(bytes calldata data) external pure returns (bytes1) {
        return first(data);
    }

    function first(bytes memory data) internal pure returns (bytes1) {
        return data[0];
    }
}

contract Left {
    using Lists for uint256[];

    struct Box { uint256[] items; }

    uint256[] wide;
    string[] names;

    modifier zeroing(uint256[] memory list) {
        list[0] = 0;
        _;
    }

    constructor(string memory text) {
        names.push(text);
    }

    function assigned(uint256[] memory a) external pure returns (uint256) { // left: writes it
        (a[0], a[1]) = (a[1], a[0]);
        return a[0];
    }

    function reassigned(uint256[] memory a) external pure returns (uint256) { // left: writes it
        if (a.length == 0) a = new uint256[](1);
        return a[0];
    }

    function throughAlias(uint256[] memory a) external pure returns (uint256) { // left: writes it
        uint256[] memory b = a;
        b[0]++;
        return a[0];
    }

    function throughCallee(uint256[] memory a) external pure returns (uint256) { // left: delete list[0]
        a.clear();
        return a[0];
    }

    function throughResult(uint256[] memory a) external pure returns (uint256) { // left: return list
        a.same()[0] = 7;
        return a[0];
    }

    function throughModifier(uint256[] memory a) external pure zeroing(a) returns (uint256) { // left: writes it
        return a[0];
    }

    function throughStruct(uint256[] memory a) external pure returns (uint256) { // left: may keep or write
        Box memory box = Box(a);
        box.items[0] = 7;
        return a[0];
    }

    function throughChoice(uint256[] memory a, bool which) external pure returns (uint256) { // left: may keep or write
        (which ? a : new uint256[](1))[0] = 7;
        return a[0];
    }

    function inAssembly(uint256[] memory a) external pure returns (uint256) { // left: assembly
        assembly { mstore(0x80, 0) }
        return a.length;
    }

    function nestedStore(string[] memory a) external { // left: from calldata to storage
        names = a;
    }

    function wideningStore(uint8[] memory a) external { // left: from calldata to storage
        wide = a;
    }

    function copiedInLoop(uint256[] memory a) external pure returns (uint256 total) { // left: no-gain
        for (uint256 i; i < 3; ++i) total ^= a.sum();
    }

    function compared(address[] memory a) external pure returns (uint256 twins) { // left: no-gain
        for (uint256 i; i < a.length; ++i) {
            for (uint256 j; j < i; ++j) if (a[i] == a[j]) ++twins;
        }
    }

    function crowded(
        bytes memory a, bytes memory b, bytes memory c, bytes memory d,
        bytes memory e, // left: stack
        uint256 f
    ) external pure returns (uint256) {
        return a.length ^ b.length ^ c.length ^ d.length ^ e.length ^ f;
    }
}
