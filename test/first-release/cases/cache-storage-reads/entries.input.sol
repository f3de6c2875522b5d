pragma solidity ^0.8.4;

contract Entries {
    struct Order { uint256 price; uint256 amount; uint256 filled; }

    mapping(uint256 => Order) public orders;
    mapping(address => mapping(uint256 => Order)) public books;
    Order[] public history;

    function thrice(uint256 id, uint64 amount) external {
        require(orders[id].price == 0);
        orders[id].amount += amount;
        orders[id].filled += 1;
    }

    function twice(uint256 id) external view returns (uint256) {
        return orders[id].amount - orders[id].filled;
    }

    function replaced(uint256 id) external returns (uint256) {
        books[msg.sender][id].filled += 1;
        books[msg.sender][id] = Order(1, 2, 3);
        return books[msg.sender][id].amount;
    }

    function pointed(uint256 id) external returns (uint256) {
        Order storage order = orders[id];
        order.price = 4;
        return orders[id].amount;
    }

    function copied(uint256 id) external returns (Order memory) {
        Order memory order = orders[id];
        orders[id].amount = 8;
        return order;
    }

    function inBounds() external returns (uint256 sum) {
        history.push(Order(2, 3, 0));
        uint256 count = history.length;
        for (uint256 i; i < count; ++i) {
            sum += 6 / history[i].price + history[i].amount;
        }
    }

    function boundGoneStale(uint8 divisor) external returns (uint256 sum) {
        history.push();
        uint256 count = history.length;
        delete history;
        for (uint256 i; i < count; ++i) {
            sum += history[i].price + history[i].amount + 6 / divisor; // left: can revert
        }
    }

    function popped() external returns (uint256) {
        history.push();
        history[0].price = 3;
        history.pop();
        return history[0].amount; // left: may write it
    }

    function keyChanged(uint256 id) external {
        books[msg.sender][id].amount = 5;
        id ^= 1;
        books[msg.sender][id].filled = 6; // left: assigns it
    }
}
