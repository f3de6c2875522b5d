pragma solidity ^0.8.15;

contract Uses {
    struct Item { uint256 price; uint256 stock; uint256 sold; string name; uint256[] tags; }

    event Sold(string name, uint256 price);

    Item[] items;

    constructor() {
        for (uint256 i; i < 2; ++i) {
            Item storage item = items.push();
            (item.price, item.stock, item.name) = (i + 5, 9, "item");
            item.tags.push(i + 1);
        }
    }

    function restock() public {
        items[0].stock += 1;
    }

    function discount(Item memory item) internal pure {
        item.price = 1;
    }

    function first() internal view returns (Item storage) {
        return items[0];
    }

    function otherFieldWritten() external {
        Item storage item = items[0];
        items[0].sold += 1;
        emit Sold(item.name, item.price);
    }

    function writtenAfterLastRead() external {
        Item storage item = first();
        require(item.stock < 12);
        restock();
    }

    function nested(uint8 index) external view returns (uint256, string memory) {
        Item storage item = items[1];
        return (item.tags[index % 2], item.name);
    }

    function search() external view returns (uint256 sum) {
        Item[] storage all = items;
        for (uint256 i; i < all.length; ++i) sum += all[i].price;
    }

    function sameFieldInLoop(uint8 rounds) external view returns (uint256 sum) {
        Item memory item = items[0]; // left: may cost more
        for (uint256 i; i < rounds; ++i) sum += item.price;
    }

    function written() external view returns (uint256) {
        Item memory item = items[0]; // left: writes the copy
        item.tags[0]++;
        return item.tags[0];
    }

    function reassigned() external view returns (uint256) {
        Item memory item = items[0]; // left: writes the copy
        delete item;
        return item.price;
    }

    function passedOn() external view returns (uint256) {
        Item memory item = items[0]; // left: passed on
        discount(item);
        return item.price;
    }

    function partAliased() external view returns (uint256) {
        Item memory item = items[0]; // left: passed on
        uint256[] memory tags = item.tags;
        tags[0] = 8;
        return item.tags[0];
    }

    function inAssembly() external view returns (uint256 price) {
        Item memory item = items[0]; // left: assembly
        assembly { price := mload(item) }
    }

    function changedByCallee() external returns (uint256) {
        Item memory item = items[0]; // left: may write it
        restock();
        return item.stock;
    }

    function reentered() external returns (uint256) {
        Item memory item = items[0]; // left: re-enter
        this.restock();
        return item.stock;
    }

    function removed() external returns (uint256) {
        Item memory item = items[items.length - 1]; // left: may write it
        items.pop();
        return item.price;
    }

    function textEdited() external returns (string memory) {
        Item memory item = items[0]; // left: may write it
        bytes(items[0].name)[0] = "x";
        return item.name;
    }

    function grown() external returns (uint256) {
        Item memory item = items[0]; // left: may write it
        first().tags.push(4);
        return item.tags.length;
    }

    function changedInIndex() external returns (uint256) {
        Item memory item = items[0]; // left: may write it
        return item.tags[items[0].tags[0] = 0];
    }

    function changedInLaterRound() external returns (uint256 sum) {
        Item memory item = items[0]; // left: may write it
        for (uint256 i; i < 2; ++i) {
            sum += item.stock;
            restock();
        }
    }
}
