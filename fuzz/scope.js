// What a statement can see, and the expressions that it can make of that.
import { fieldsOf, place } from './state.js';

/** Among them are names that a transform might choose for a local of its own. */
const NAMES = ['t', 'u', 'v', 'w', 'length', 'len', 'n', 'value', 'xsLength', 'cachedTotal', '_total', 'currentCount'];
const MAX_LOCALS = 4;

export class Scope {
  /** Local numbers, as places. */
  numbers = [];
  /** Local `uint[]`s and structs, each with its `text`, and `isStored` for a storage pointer. */
  lists = [];
  items = [];
  /** What was mentioned lately, and so is likely to be mentioned again. */
  recent = { place: [], list: [], item: [] };
  depth = 0;
  isInLoop = false;
  isUnchecked = false;

  /** `routine` says what the function around it may do: `isView`, `callees`, `exit`, and `names` that are taken. */
  constructor(program, routine) {
    Object.assign(this, { program, routine, random: program.random });
  }

  inner(more) {
    const { place, list, item } = this.recent;
    return Object.assign(new Scope(this.program, this.routine), this, {
      numbers: [...this.numbers],
      lists: [...this.lists],
      items: [...this.items],
      recent: { place: [...place], list: [...list], item: [...item] },
      depth: this.depth + 1,
      ...more,
    });
  }

  /** Undefined once the stack would get too deep. */
  newName(names = NAMES) {
    const free = names.filter((name) => !this.routine.names.has(name));
    if (free.length === 0 || this.routine.names.size >= MAX_LOCALS) return undefined;
    const name = names === NAMES ? this.random.pick(free) : free[0];
    this.routine.names.add(name);
    return name;
  }

  /** One of `make()`, or one that was mentioned before, that `isFit`. */
  mention(kind, make, isFit = () => true) {
    const recent = this.recent[kind].filter(isFit);
    if (recent.length > 0 && this.random.chance(0.6)) return this.random.pickRecent(recent);
    const all = make().filter(isFit);
    if (all.length === 0) return undefined;
    this.recent[kind].push(this.random.pick(all));
    return this.recent[kind].at(-1);
  }

  stored(kind) {
    return this.program.families.flatMap((family) => family[kind]?.(() => this.key()) ?? []);
  }

  list(isFit) {
    return this.mention('list', () => [...this.stored('lists').map((text) => place(text)), ...this.lists], isFit);
  }

  item(isFit) {
    return this.mention('item', () => [...this.stored('items').map((text) => place(text)), ...this.items], isFit);
  }

  place(isFit) {
    const { random } = this;
    const make = () => {
      const [item, list] = [this.item(), random.chance(0.4) && this.list()];
      return [
        ...this.stored('places'),
        ...(item ? fieldsOf(item.text, item.isStored) : []),
        ...(list ? [place(`${list.text}[${this.key()}]`, { isStored: list.isStored })] : []),
        this.local(),
      ];
    };
    return this.mention('place', make, isFit) ?? this.local();
  }

  mayWrite = ({ isStored }) => !(isStored && this.routine.isView);

  target() {
    return this.place(this.mayWrite);
  }

  local() {
    return this.random.pickRecent(this.numbers);
  }

  /** Mostly from 0 to 2, so that different keys often name the same entry. */
  key() {
    const { random } = this;
    const { text } = this.local();
    if (random.chance(0.06) && this.program.has('scalars')) return random.pick(['count', 'count % 3']);
    return random.pick([String(random.below(3)), '1', text, text, `${text} % 3`]);
  }

  atom() {
    const { random } = this;
    if (random.chance(0.2)) return this.local().text;
    const list = random.chance(0.12) && this.list();
    if (list) return `${list.text}.length`;
    return random.chance(0.08) && this.program.constants.length > 0
      ? random.pick(this.program.constants)
      : this.place().text;
  }

  operand() {
    return this.random.chance(0.35) ? this.random.pick(['1', '1', '2', '3', '4', '10']) : this.atom();
  }

  number(depth = 0) {
    const { random, program } = this;
    if (depth > 1 || random.chance(0.5)) return this.atom();
    const inner = () => this.number(depth + 1);
    const operator = () => random.pick(['+', '+', '+', '+', '^', '|', '*', '-', '/', '%']);
    const binary = () => `${inner()} ${operator()} ${this.operand()}`;
    const call = () => this.call();
    const forms = [
      binary,
      binary,
      () => `(${binary()})`,
      () => `(${this.condition(depth + 1)} ? ${inner()} : ${this.operand()})`,
      call,
      () => call()?.replace(/.+/, (text) => `${this.atom()} + ${text} + ${this.atom()}`),
      () => program.has('effects') && `(${this.target().text}${random.pick(['++', ' += 1', ' = 2'])})`,
      () => program.has('safeMath') && `SafeMath.${random.pick(['add', 'sub', 'mul'])}(${inner()}, ${this.operand()})`,
      () =>
        program.has('safeMath') &&
        `uint(${inner()}).add(${inner()}).${random.pick(['sub', 'mul', 'div'])}(${this.operand()})`,
      () => program.has('self') && program.getters.length > 0 && `this.${random.pick(program.getters)}`,
      () => program.has('hook') && 'hook.peek()',
      () => program.has('context') && random.pick(['uint160(msg.sender) % 7', 'msg.data.length']),
    ];
    return random.pick(forms)() || binary();
  }

  condition(depth = 0) {
    const { random } = this;
    const inner = () => this.condition(depth + 1);
    if (depth === 0 && random.chance(0.2)) return `${inner()} ${random.pick(['&&', '||'])} ${inner()}`;
    if (depth === 0 && random.chance(0.06)) return `!(${inner()})`;
    const left = random.chance(0.8) ? this.atom() : `(${this.number(1)})`;
    return `${left} ${random.pick(['<', '<=', '>', '>', '>=', '!=', '!=', '=='])} ${this.operand()}`;
  }

  /** A call of an earlier function, which gives a number. Undefined if there is none to call. */
  call() {
    const { random, routine, program } = this;
    const callees = routine.callees.filter(({ isView }) => isView || !routine.isView);
    if (callees.length === 0) return undefined;
    const { name, takes, isPublic, isExternal } = random.pick(callees);
    const isFit = ({ isStored }) => isStored || !takes.includes('storage');
    const extra = takes && (takes.startsWith('Item') ? this.item(isFit) : this.list(isFit));
    if (takes && !extra) return undefined;
    const viaThis = isExternal || (isPublic && program.has('self') && random.chance(0.8));
    return `${viaThis ? 'this.' : ''}${name}(${this.operand()}${extra ? `, ${extra.text}` : ''})`;
  }
}
