// Random functions that are dense with reads and writes of storage, and whose small arguments choose the path.
import { Random } from '#src/verify/execute/random.js';

const WRITABLE = [
  'total',
  'rate',
  'fee',
  'counts[a]',
  'counts[b]',
  'shares[msg.sender]',
  'pools[a].size',
  'pools[a].debt',
].concat(['list[a]', 'items[b].size', 'items[b].debt', 'pool.size', 'counts[rate % 3]']);
const LOOPS = [
  (i) => `for (uint256 ${i}; ${i} < n; ++${i})`,
  (i) => `for (uint256 ${i} = a; ${i} < n; ++${i})`,
  (i) => `for (uint256 ${i} = n; ${i} > 0; --${i})`,
  (i) => `for (uint256 ${i}; ${i} < 2; ++${i})`,
  (i) => `for (uint256 ${i}; ${i} < xs.length; ++${i})`,
  (i) => `for (uint256 ${i}; ${i} < queues[b].length; ++${i})`,
  (i) => `for (uint256 ${i}; ${i} < list.length; ++${i})`,
];

class Body {
  names = 0;

  constructor(random) {
    this.random = random;
    this.values = Array.from({ length: 1 + random.below(3) }, () => random.pick(WRITABLE));
  }

  value() {
    return this.random.chance(0.06) ? 'list.length' : this.random.pick(this.values);
  }

  condition() {
    const { random } = this;
    const simple = () =>
      random.pick([`a == ${random.below(3)}`, `b > ${random.below(2)}`, `${this.value()} > ${random.below(8)}`]);
    return random.chance(0.25) ? `${simple()} ${random.pick(['&&', '||'])} ${simple()}` : simple();
  }

  block(depth, inLoop) {
    const statements = Array.from({ length: 1 + this.random.below(depth === 0 ? 6 : 3) }, () =>
      this.statement(depth, inLoop),
    );
    return `{\n${statements.join('\n')}\n}`;
  }

  statement(depth, inLoop) {
    const { random } = this;
    const [target, name] = [random.pick(this.values), `x${this.names++}`];
    const nested = depth < 2 ? 1 : 0;
    const forms = [
      [4, () => `r |= ${this.value()};`],
      [2, () => `r += ${this.value()} + ${this.value()};`],
      [2, () => `require(${this.value()} < 1e9);`],
      [2, () => `emit Seen(${this.value()});`],
      [1, () => `r += ${this.condition()} ? ${this.value()} : 1;`],
      [1, () => `uint256 ${name} = ${this.value()};\nr |= ${name};`],
      [1, () => `${target} = ${random.pick(['n + 1', `${this.value()} + 2`, 'n'])};`],
      [3, () => random.pick([`${target} += n + 1;`, `${target}++;`, `++${target};`])],
      [1, () => random.pick(['poke();', 'this.reenter();', 'r += peek();', 'a = (a + 1) % 3;', 'if (b == 2) halt();'])],
      [1, () => `if (${this.condition()}) ${random.pick(inLoop ? ['break', 'continue'] : ['return r', 'revert()'])};`],
      [3 * nested, () => `if (${this.condition()}) ${this.block(depth + 1, inLoop)}`],
      [nested, () => `if (${this.condition()}) ${this.block(depth + 1, inLoop)} else ${this.block(depth + 1, inLoop)}`],
      [4 * nested, () => `${random.pick(LOOPS)(name)} ${this.block(depth + 1, true)}`],
    ];
    return random.weighted(forms, ([weight]) => weight)[1]();
  }
}

export const FUNCTIONS = 8;

/** A contract `Sample` with functions `f0` and so on, and a `state()` that sums up its storage. */
export function storageProgram(seed) {
  const random = new Random('storage', seed);
  const functions = Array.from({ length: FUNCTIONS }, (_, index) => {
    const body = new Body(random);
    const pointer = body.values.includes('pool.size') ? 'Pool storage pool = pools[b];' : '';
    const header = `function f${index}(uint256 a, uint256 b, uint256 n, uint256[] calldata xs) external returns (uint256 r)`;
    return `${header} {\n${pointer}${body.block(0, false).slice(1)}`;
  });
  return `// SPDX-License-Identifier: MIT
pragma solidity ^0.8.19;
contract Sample {
struct Pool { uint256 size; uint256 debt; }
event Seen(uint256 value);
uint256 total = 3; uint256 rate = 4; uint256 fee = 5;
uint256[] list = [2, 4, 6];
Pool[] items;
mapping(uint256 => uint256) counts;
mapping(address => uint256) shares;
mapping(uint256 => Pool) pools;
mapping(uint256 => uint256[]) queues;
constructor() { setUp(0); setUp(1); setUp(2); queues[1] = [1]; queues[2] = [1, 2, 3]; shares[msg.sender] = 2; }
function setUp(uint256 k) private { items.push(Pool(k + 1, 5)); counts[k] = 3 * k + 1; pools[k] = Pool(2 * k + 1, 4); }
function poke() private { total ^= 8; pools[1].size ^= 8; }
function peek() private view returns (uint256) { return rate ^ counts[0]; }
function halt() private pure { assembly { return(0, 0) } }
function reenter() external { rate ^= 8; counts[1] ^= 8; list[0] ^= 8; }
function state() external view returns (bytes memory) {
return abi.encode(abi.encode(total, rate, fee, list, items), abi.encode(counts[0], counts[1], counts[2]), abi.encode(shares[msg.sender], pools[0], pools[1], pools[2]));
}
${functions.join('\n')}
}
`;
}
