// The state that a program may have. Each program gets only a few of these, so that its statements collide.

export const STRUCT = 'struct Item { uint x; uint128 y; uint z; }';

/** A number that can be assigned. `type` is what a value must be converted to first. */
export const place = (text, more) => ({ text, type: 'uint', isStored: true, ...more });

export const fieldsOf = (text, isStored) => [
  place(`${text}.x`, { isStored }),
  place(`${text}.y`, { isStored, type: 'uint128' }),
  place(`${text}.z`, { isStored }),
];

/**
 * `declare` gives the declarations, from a function that picks a visibility. `places`, `lists` and `items` give the
 * numbers, `uint[]`s and structs in it, from a function that makes up a key from 0 to 2.
 */
export const FAMILIES = {
  scalars: {
    declare: (seen, random) => [
      `uint${seen('total()')} total${random.pick(['', ' = 0', ' = 9', ' = 50'])};`,
      `uint${seen('count()')} count${random.pick(['', ' = 0', ' = 2'])};`,
    ],
    places: () => [place('total'), place('total'), place('count')],
  },
  packed: {
    declare: (seen) => [`uint8${seen('small()')} small = 3;`, `uint128${seen('half()')} half = 20;`],
    places: () => [place('small', { type: 'uint8' }), place('half', { type: 'uint128' })],
  },
  mapping: {
    declare: (seen) => [`mapping(uint => uint)${seen('scores(1)')} scores;`],
    seed: ['scores[0] = 7;', 'scores[1] = 12;'],
    places: (key) => [place(`scores[${key()}]`)],
  },
  balances: {
    declare: (seen) => [
      `mapping(address => uint)${seen('balances(msg.sender)')} balances;`,
      'address owner = msg.sender;',
    ],
    seed: ['balances[msg.sender] = 100;'],
    places: () => [place('balances[msg.sender]'), place('balances[owner]')],
  },
  arrays: {
    declare: (seen) => [`uint[]${seen('xs(0)')} xs = [5, 0, 2];`, 'uint[] ys = [1, 8, 3, 4];'],
    lists: () => ['xs', 'xs', 'ys'],
  },
  queues: {
    declare: () => ['mapping(uint => uint[]) queues;'],
    seed: ['for (uint i; i < 8; i++) queues[i % 3].push(i);'],
    lists: (key) => [`queues[${key()}]`],
  },
  boxes: {
    declare: () => ['struct Box { uint[] list; uint length; }', 'Box box;', 'Box spare;'],
    seed: ['box.list = [4, 1, 6];', 'spare.list.push(2);'],
    places: () => [place('box.length')],
    lists: () => ['box.list', 'box.list', 'spare.list'],
    wholesale: ['delete box;', 'box = spare;', 'spare = box;'],
  },
  item: {
    declare: () => ['Item main = Item(6, 2, 30);', 'Item backup;'],
    items: () => ['main', 'main', 'backup'],
  },
  registry: {
    declare: () => ['mapping(uint => Item) registry;'],
    seed: ['registry[1] = Item(4, 9, 1);', 'registry[2].x = 11;'],
    items: (key) => [`registry[${key()}]`],
  },
  stock: {
    declare: () => ['Item[] stock;'],
    seed: ['for (uint i; i < 3; i++) stock.push(Item(i + 3, 5, i));'],
    items: (key) => [`stock[${key()}]`],
    wholesale: ['if (stock.length > 2) stock.pop();', 'stock.push();'],
  },
};
