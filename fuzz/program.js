// Makes up a valid contract from a seed. Each seed turns on a few features, and leans on a few kinds of statement.
import { Random } from '#src/verify/execute/random.js';
import { Scope } from './scope.js';
import { FAMILIES, place, STRUCT } from './state.js';
import { KINDS, statements } from './statements.js';

/** How many of the programs have each. */
const FEATURES = {
  heir: 0.35,
  modifier: 0.3,
  hook: 0.35,
  self: 0.3,
  library: 0.2,
  safeMath: 0.15,
  effects: 0.25,
  context: 0.15,
  constants: 0.2,
  opening: 0.1,
};
const STAPLES = {
  observe: 4,
  assign: 4,
  call: 3,
  callOut: 3,
  resize: 2,
  overList: 2,
  subtract: 2,
  accumulate: 2,
  copyItem: 2,
};

const PRELUDES = {
  hook: [
    'interface Hook { function ping() external; function pull(uint) external returns (uint); function peek() external view returns (uint); }',
  ],
  library: ['library Lists { function trim(uint[] storage list) internal { if (list.length > 1) list.pop(); } }'],
  safeMath: [
    'library SafeMath {',
    ...Object.entries({ add: '+', sub: '-', mul: '*', div: '/' }).map(
      ([name, operator]) =>
        `    function ${name}(uint a, uint b) internal pure returns (uint) { return a ${operator} b; }`,
    ),
    '}',
  ],
};
const MEMBERS = {
  // The verifier puts a stand-in at any address that the source spells out.
  hook: ['Hook hook = Hook(0x1000000000000000000000000000000000000001);'],
};
const USINGS = { library: ['using Lists for uint[];'], safeMath: ['using SafeMath for uint;'] };

const indented = (lines) => lines.map((line) => `    ${line}`);

class Program {
  getters = [];
  constants = [];
  routines = [];

  constructor(seed) {
    const random = (this.random = new Random('program', seed));
    const names = new Set(
      Array.from({ length: 1 + random.below(3) }, () => random.pick(['scalars', 'arrays', ...Object.keys(FAMILIES)])),
    );
    this.families = [...names].map((name) => FAMILIES[name]);
    this.features = new Set([...names, ...Object.keys(FEATURES).filter((name) => random.chance(FEATURES[name]))]);
    this.weights = new Map(
      Object.keys(KINDS).map((kind) => [kind, (STAPLES[kind] ?? 0) + random.pick([0, 0, 0, 1, 1, 4])]),
    );
  }

  has(feature) {
    return this.features.has(feature);
  }

  weightOf(kind) {
    return this.weights.get(kind);
  }

  state() {
    const { random } = this;
    const seen = (getter) => (random.chance(0.4) && this.getters.push(getter) ? ' public' : '');
    const early = this.has('opening') ? ['uint opened = open();'] : [];
    return [...early, ...this.constantsOf(), ...this.families.flatMap((family) => family.declare(seen, random))];
  }

  constantsOf() {
    if (!this.has('constants')) return [];
    const pick = (items) => this.random.pick(items);
    this.constants = ['STEP', 'LIMIT', 'uint(SALT) % 5'];
    return [
      `${pick(['uint', 'uint8'])} constant UNIT = ${pick([3, 7, 100])};`,
      `uint constant STEP = ${pick(['UNIT / 2 * 2', 'UNIT * 2 + 1', 'UNIT % 4 + 1', 'UNIT ** 2', '(UNIT << 2) - 1'])};`,
      `uint ${pick(['', 'public '])}constant LIMIT = ${pick(['STEP + UNIT', 'STEP * 10 / UNIT', '10 ** 2 * UNIT'])};`,
      'bytes32 constant SALT = keccak256(abi.encode("salt"));',
    ];
  }

  /** What an initialiser calls, before the later initialisers have run. */
  opening() {
    const writes = this.has('scalars') ? 'total += 4; count = 1; ' : '';
    const result = this.has('constants') ? this.random.pick(['uint(SALT)', 'STEP', '1']) : '1';
    return `function open() internal returns (uint) { ${writes}return ${result}; }`;
  }

  scopeOf({ takes, isView }, callees, exit) {
    const scope = new Scope(this, { isView, callees, exit, names: new Set() });
    scope.numbers.push(place('p', { isStored: false }));
    const extra = place('given', { isStored: takes?.includes('storage') ?? false });
    const kind = takes && (takes.startsWith('Item') ? 'item' : 'list');
    if (kind) for (const known of [scope[`${kind}s`], scope.recent[kind]]) known.push(extra);
    return scope;
  }

  /** solc lets an override write even where a `view` function uses the modifier. */
  modifier(inheritance, isView) {
    const scope = this.scopeOf({ isView }, this.routines.slice(0, 1), 'return;');
    const part = () => statements(scope, this.random.below(3));
    const body = [...part(), this.random.pick(['_;', '_;', '_;', 'if (p != 2) _;', '_; _;']), ...part()];
    this.guard ??= { isView };
    const report = isView ? 'require(r != 3);' : 'emit Seen(r);';
    return [`modifier guarded(uint p)${inheritance} {`, ...indented(['uint r;', ...body, report]), '}'];
  }

  /** A function calls only those before it, so that all calls end. */
  routine(name, visibility, size) {
    const { random } = this;
    const isInternal = visibility === 'internal';
    const has = (kind) => this.families.some((family) => family[kind]);
    const options = [
      ...['', '', 'uint[] memory'],
      ...(has('items') ? ['Item memory', isInternal ? 'Item storage' : ''] : []),
      ...(has('lists') && isInternal ? ['uint[] storage', 'uint[] storage'] : []),
    ];
    const routine = {
      name,
      visibility,
      size,
      takes: random.pick(options),
      isView: random.chance(0.2),
      isPublic: visibility === 'public',
      isExternal: visibility === 'external',
      isVirtual: this.has('heir') && random.chance(0.5),
      callees: this.routines.filter(({ isExternal }) => !isExternal || this.has('self')),
      guard: this.guard,
    };
    this.routines.push(routine);
    return this.definition(routine, routine.isVirtual ? ' virtual' : '');
  }

  definition(routine, inheritance) {
    const { random } = this;
    const { name, takes, visibility, isView, callees, guard, size } = routine;
    const scope = this.scopeOf(routine, callees, 'return r;');
    const modifier = guard && (guard.isView || !isView) && random.chance(0.6) ? ` guarded(${scope.operand()})` : '';
    const head = `function ${name}(uint p${takes && `, ${takes} given`}) ${visibility}${isView ? ' view' : ''}${inheritance}${modifier}`;
    const isChained = inheritance === ' override' && !routine.isExternal && random.chance(0.5);
    const body = [
      ...statements(scope, 1 + random.below(size)),
      ...(isChained ? [`r ^= super.${name}(p${takes && ', given'});`] : []),
    ];
    return [`${head} returns (uint r) {`, ...indented(body), '}'];
  }

  text() {
    const { random } = this;
    const chosen = (table) => Object.keys(table).flatMap((name) => (this.has(name) ? table[name] : []));
    const seeds = this.families.flatMap((family) => family.seed ?? []);
    const members = [
      ...(this.families.some((family) => family.items) ? [STRUCT] : []),
      'event Seen(uint value);',
      ...chosen(USINGS),
      ...chosen(MEMBERS),
      ...this.state(),
      ...(seeds.length > 0 ? ['constructor() {', ...indented(seeds), '}'] : []),
      ...(this.has('opening') ? [this.opening()] : []),
      ...this.routine('first', random.pick(['internal', 'internal', 'public']), 2),
      ...(this.has('modifier') ? this.modifier(this.has('heir') ? ' virtual' : '', random.chance(0.3)) : []),
      ...this.routine('second', random.pick(['public', 'external']), 3),
      ...this.routine('third', 'external', 4),
    ];
    let overrides = this.routines
      .filter(({ isVirtual }) => isVirtual)
      .flatMap((routine) => this.definition({ ...routine, size: 2 }, ' override'));
    if (this.guard && random.chance(0.6)) {
      // In the heir the name means the override, which a `view` function may not use.
      overrides = overrides.map((line) => line.replace(/(?<= view override) guarded\(.*\)(?= returns)/, ''));
      overrides.push(...this.modifier(' override', false));
    }
    const contracts = this.has('heir')
      ? [
          'abstract contract Base {',
          ...indented(members),
          '}',
          'contract Subject is Base {',
          ...indented([...chosen(USINGS), ...overrides]),
          '}',
        ]
      : ['contract Subject {', ...indented(members), '}'];
    return ['// SPDX-License-Identifier: MIT', 'pragma solidity ^0.8.4;', ...chosen(PRELUDES), ...contracts, ''].join(
      '\n',
    );
  }
}

/** The source of a file whose contract `Subject` can be deployed. */
export function programOf(seed) {
  return new Program(seed).text();
}
