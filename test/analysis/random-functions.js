// Random functions over a few integers, so that conditions, writes and reads often concern the same one.

const MAX = `0x${'f'.repeat(64)}`;

/** `isOld` asks for the syntax of 0.4, where arithmetic wraps and a local lasts as long as its function. */
export function randomContract(random, count, isOld) {
  const only = (text) => (isOld ? '' : text);
  const assembly = `assembly ${only('("memory-safe")')}`;
  const functions = Array.from({ length: count }, (_, index) =>
    new RandomFunction(random, isOld, EXTRAS[index % EXTRAS.length]).text(`f${index}`),
  );
  return `pragma solidity ${isOld ? '^0.4.26' : '^0.8.20'};
${only('abstract')} contract Base {
  struct Pair { uint x; uint y; }
  uint s; uint t; uint8 small; uint[] list; mapping(uint => uint) m; mapping(uint => Pair) pairs;

  function setUp(uint[6] memory v) public {
    s = v[0]; t = v[1]; small = uint8(v[2]);
    delete list;
    for (uint i = 0; i < 4; i++) { m[i] = v[(i + 3) % 6]; pairs[i].x = v[i]; if (i + v[5] % 5 < 4) list.push(v[i]); }
  }
  /// Reports to the test, even from a call that goes on to revert. The test ends an endless loop by refusing.
  function tap(uint value, uint other, uint id) internal view returns (uint) {
    ${assembly} {
      let at := mload(0x40)
      mstore(at, value) mstore(add(at, 32), other) mstore(add(at, 64), id)
      if iszero(staticcall(100000, 0x7a9, at, 96, 0, 0)) { revert(0, 0) }
    }
    return value;
  }

  function drain() internal returns (uint) { s /= 2; m[1] = 0; pairs[1].x = 0; if (list.length > 0) ${isOld ? 'list.length--' : 'list.pop()'}; return 1; }
  function hook() internal ${only('virtual')} returns (uint) { return 2; }
  function clear(Pair storage pair) internal returns (uint) { pair.x = 0; return 1; }
  function poke(uint[2] memory items) internal pure returns (uint) { items[0] ^= 3; return 1; }
  function fail() internal pure returns (uint) { revert(); }
  function quit() internal pure returns (uint) { ${assembly} { return(0, 0) } }
  function quitAt(uint x) internal pure returns (uint) { if (x == 2) quit(); return x; }
  function giveUp() internal ${only('virtual')} { revert(); }
  function reenter(uint x) public returns (uint) { t ^= 3; s = x; m[0] ^= 1; require(x != 1); return x; }

  modifier above(uint x) { require(s >= x); _; }
  modifier positive(uint x) { if (x > 0) _; }
  modifier hopeful() ${only('virtual')} { require(s > 1 && t > 1); _; }
  modifier twice() { _; s ^= 1; _; }
  modifier draining() { drain(); _; }

${functions.join('\n')}
}
contract Derived is Base {
  function hook() internal ${only('override')} returns (uint) { t = 0; return 0; }
  function giveUp() internal ${only('override')} {}
  modifier hopeful() ${only('override')} { _; }
}`;
}

/** The stack has room for one of these in each function. */
const EXTRAS = [
  { declares: '', values: ['m[a]', 'm[b]', 'm[1]'], statements: [], effects: [] },
  { declares: '', values: ['list.length', 'list[a]'], statements: ['list.push(b);', 'delete list;'], effects: [] },
  {
    declares: 'Pair storage p = pairs[a < 4 ? 1 : 0];',
    values: ['p.x', 'pairs[1].x'],
    statements: ['p = pairs[b];', 'delete pairs[1];', 'pairs[1].x ^= 1;'],
    effects: ['clear(p)'],
  },
  { declares: 'uint[2] memory q = [a, b];', values: ['q[0]', 'q[b % 2]'], statements: [], effects: ['poke(q)'] },
  {
    declares: 'uint8 n = uint8(a);',
    values: ['n', 'small'],
    statements: ['assembly { n := add(b, 0x300) }', 'n += 253;'],
    effects: ['n++'],
    type: 'uint8',
  },
  {
    declares: 'int z = int(a) - 2;',
    values: ['uint(z)'],
    statements: ['z--;', 'z += 2;', 'z = -z;', 'z = int(b);', 'z /= 2;', 'z %= 2;', 'z = z - int(a);', 'z >>= 1;'],
    effects: [],
    conditions: ['z < 0', 'z >= -1', 'z != 0', 'z > int(b)', 'z <= 1'],
  },
];

function isAssignable(variable) {
  return variable !== 'list.length' && variable !== 'uint(z)';
}

function endingIn(block, statement) {
  return `${block.slice(0, -1)}${statement}\n}`;
}

class RandomFunction {
  constructor(random, isOld, extra) {
    Object.assign(this, { random, isOld, extra, locals: [], names: 0, loops: 0 });
    this.stored = [random.pick(['s', 't']), ...this.extra.values];
  }

  /** One of `[weight, make]`. */
  choose(...options) {
    return this.random.weighted(options, ([weight]) => Number(weight))[1]();
  }

  text(name) {
    const { random } = this;
    const modifiers = [
      'above(a)',
      'above(b)',
      'positive(b)',
      'positive(a++)',
      'hopeful',
      'hopeful',
      'twice',
      'draining',
    ];
    const header = [0, 1].flatMap(() => (random.chance(0.3) ? random.pick(modifiers) : [])).join(' ');
    const start = `${this.extra.declares} uint k = ${random.pick(this.stored.filter((it) => it !== 'list[a]'))};`;
    return `function ${name}(uint a, uint b) public ${header} returns (uint r) {\n${start}\n${this.statements(7, 2)}\n}`;
  }

  variable() {
    return this.random.pick(['a', 'b', 'k', 'r', ...this.stored, ...this.locals, ...this.locals]);
  }

  target() {
    const target = this.variable();
    return isAssignable(target) ? target : this.target();
  }

  constant() {
    return this.random.pick(['0', '0', '1', '1', '2', '3']);
  }

  /** An operand with an effect, half the time on the operand beside it. */
  effect(beside) {
    if (beside && isAssignable(beside) && this.random.chance(0.5))
      return this.random.pick([`${beside}++`, `(${beside} ^= 3)`, `(${beside} = 0)`]);
    const common = ['a++', '(b = 0)', '(k = 3)', 'drain()', 'drain()', 'hook()', 'quitAt(a)', 'this.reenter(b)'];
    return this.random.pick([...common, ...this.extra.effects]);
  }

  value() {
    const { random } = this;
    const operand = () => (random.chance(0.5) ? this.variable() : random.pick(['1', '2']));
    const [x, y] = [this.variable(), this.variable()];
    return this.choose(
      [12, () => x],
      [5, () => `(${x} ${random.pick(['+', '+', '-', '-', '*', '/', '%', '&', '>>'])} ${operand()})`],
      [1, () => `(${x} ${random.pick(['<', '>='])} ${y} ? ${random.pick([x, y])} : ${random.pick([x, y])})`],
      [1, () => `(${this.comparison()} ? ${x} : ${random.pick([y, 'fail()', 'quit()', this.effect(x)])})`],
      [3, () => random.pick([`(${x} + ${this.effect(x)})`, `(${this.effect(x)} + ${x})`])],
      [
        1,
        () =>
          `(${x} + (${x} ${random.pick(['> 0', '- 1 > 0'])} ? ${y} : ${random.pick(['fail()', '1', this.effect(x)])}))`,
      ],
      [1, () => random.pick([`uint8(${x})`, `(${MAX} - ${x})`, this.effect()])],
    );
  }

  comparison() {
    const { random } = this;
    if (this.extra.conditions && random.chance(0.4)) return random.pick(this.extra.conditions);
    const left = this.variable();
    const right = this.choose([4, () => this.variable()], [4, () => this.constant()], [2, () => this.effect(left)]);
    const sides = random.chance(0.7) ? [left, right] : [right, left];
    return sides.join(` ${random.pick(['<', '<=', '>', '>=', '==', '!='])} `);
  }

  condition() {
    return this.choose(
      [6, () => this.comparison()],
      [2, () => `${this.variable()} ${this.random.pick(['<', '>=', '!='])} ${this.value()}`],
      [2, () => `${this.comparison()} ${this.random.pick(['&&', '||'])} ${this.comparison()}`],
      [1, () => `!(${this.comparison()} || ${this.comparison()})`],
    );
  }

  statements(most, depth, declared = []) {
    const outer = this.locals;
    this.locals = [...outer, ...declared];
    const count = Math.ceil(most / 2) + this.random.below(most / 2 + 1);
    const text = Array.from({ length: count }, () => this.statement(depth)).join('\n');
    this.locals = outer;
    return text;
  }

  statement(depth) {
    const { random, extra, isOld } = this;
    const block = (declared) => `{\n${this.statements(2, depth - 1, declared)}\n}`;
    const hasRoom = (isOld ? this.names : this.locals.length) < 2;
    const jumps = ['return a;', 'revert();', 'fail();', 'quit();', 'giveUp();'];
    const jump = () => random.pick(this.loops > 0 && random.chance(0.8) ? ['break;', 'continue;'] : jumps);
    return this.choose(
      [5, () => this.assignment()],
      [2, () => this.guarded()],
      [2, () => `k = ${random.pick(this.stored)};`],
      [1, () => `require(${this.condition()}${random.pick(['', '', `, ${this.effect()} > 0 ? "a" : "b"`])});`],
      [2, () => `if (${this.condition()}) { ${jump()} }`],
      [1, () => random.pick([`${this.effect()};`, 'assembly { k := sub(a, 1) }', 'assembly { sstore(0, 0) }'])],
      [extra.statements.length > 0 && 2, () => random.pick(extra.statements)],
      [
        depth > 0 && extra.values.includes('list[a]') && 12,
        () => `if (a < list.length) ${endingIn(block(), 'r ^= list[a];')}`,
      ],
      [hasRoom, () => this.declaration()],
      [depth > 0 && 3, () => `if (${this.condition()}) ${block()}${random.chance(0.4) ? ` else ${block()}` : ''}`],
      [depth > 0 && hasRoom && 3, () => this.loop(block)],
      [!isOld && 2, () => `unchecked { ${this.assignment()} }`],
      [depth > 0 && !isOld && 0.5, () => `try this.reenter(${this.variable()}) ${block()} catch ${block()}`],
    );
  }

  assignment() {
    const { random } = this;
    const target = this.target();
    const fitted = (value) => (this.extra.type && this.extra.values.includes(target) ? `uint8(${value})` : value);
    return this.choose(
      [4, () => `${target} = ${fitted(this.value())};`],
      [1, () => `${target} = ${this.constant()};`],
      [3, () => `${target} ${random.pick(['+=', '+=', '-=', '/=', '*='])} ${fitted(this.value())};`],
      [2, () => `${target}${random.pick(['++', '++', '--'])};`],
      [1, () => random.pick([`delete ${target};`, '(a, b) = (b, a);', 'm[m[1]] = 2;'])],
    );
  }

  /** A subtraction under its guard, which an operand beside it may outdate. */
  guarded() {
    const { random } = this;
    const [x, y] = [this.variable(), this.variable()];
    const operands = [`(${x} - ${y})`, this.effect(random.pick([x, y]))];
    return `if (${x} >= ${y}) { r = ${(random.chance(0.5) ? operands : operands.reverse()).join(' ^ ')}; }`;
  }

  declaration() {
    const name = `v${this.names++}`;
    const text = this.random.chance(0.7) ? `uint ${name} = ${this.value()};` : `uint ${name};`;
    this.locals.push(name);
    return text;
  }

  loop(block) {
    const { random } = this;
    const [i, bound] = [`i${this.names++}`, random.pick([this.variable(), this.variable(), this.stored[1], '2'])];
    const guard = random.chance(0.5) ? `if (${bound} == 0) { return b; }\n` : '';
    const start = random.pick(['0', '0', '1', this.variable()]);
    const read = bound === 'list.length' ? `r ^= list[${i}];` : '';
    this.loops++;
    const text = this.choose(
      [
        4,
        () => `for (uint ${i} = ${start}; ${i} ${random.pick(['<', '<', '<=', '!='])} ${bound}; ${i}++) ${block([i])}`,
      ],
      [read && 6, () => `for (uint ${i}; ${i} < ${bound}; ${i}++) ${endingIn(block([i]), read)}`],
      [2, () => `for (uint ${i} = ${bound}; ${i} > 0; ${i}--) ${block([i])}`],
      [2, () => `while (r++ < 3 && (${this.condition()})) ${block()}`],
      [1, () => `while (${this.condition()}) ${block()}`],
      [1, () => `do ${block()} while (${this.condition()});`],
    );
    this.loops--;
    return guard + text;
  }
}
