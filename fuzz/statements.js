// Statements, as lines. A kind gives nothing where it does not fit. Blocks open and close on lines of their own.
import { place } from './state.js';

const MESSAGES = ['too low', 'too high', 'Vault: not allowed', 'Vault: too low', 'zero', 'main', 'not enough funds'];

const converted = ({ type }, value) => (type === 'uint' ? value : `${type}(${value})`);
const message = ({ random }) => JSON.stringify(random.pick(MESSAGES));
const isStored = (candidate) => candidate.isStored;
const inMemory = (candidate) => !candidate.isStored;
const block = (head, lines, tail = '}') => [`${head} {`.trim(), ...lines.map((line) => `    ${line}`), tail];

export function statements(scope, count) {
  const { random, program } = scope;
  return Array.from({ length: count }, () => {
    for (;;) {
      const kind = random.weighted(Object.keys(KINDS), (name) => program.weightOf(name));
      const lines = !(scope.depth > 1 && NESTING.includes(kind)) && KINDS[kind](scope);
      if (lines) return lines;
    }
  }).flat();
}

const some = (scope, most = 2) => statements(scope, 1 + scope.random.below(most));
const observe = (scope, value) =>
  scope.routine.isView || scope.random.chance(0.7) ? `r ^= ${value};` : `emit Seen(${value});`;

/** Without braces, now and then, where the language allows it. */
function governed(scope, head, lines) {
  const isBare =
    lines.length === 1 && !/^(uint|Item|function|unchecked)\b(?!\()/.test(lines[0]) && scope.random.chance(0.5);
  return isBare ? [`${head} ${lines[0]}`] : block(head, lines);
}

function loop(scope, shapesOf, begin = () => []) {
  const { random } = scope;
  const i = scope.newName(['i', 'j', 'k']);
  if (!i) return undefined;
  const usual = random.chance(0.12) ? 'uint8' : 'uint';
  const body = scope.inner({ isInLoop: true });
  const step = random.pick([`${i}++`, `${i}++`, `++${i}`, `${i} += 1`]);
  const head = random.pick(shapesOf(`${usual} ${i}${random.pick([' = 0', ''])}`, i, step));
  // A counter that any statement may write would keep most loops from ending.
  if (random.chance(0.25)) body.numbers.push(place(i, { type: /uint8?/.exec(head)[0], isStored: false }));
  return governed(scope, head, [...begin(body, i), ...some(body)]);
}

function guardedSubtraction(scope) {
  const { random, routine } = scope;
  const target = scope.target();
  const [a, b] = [target.text, scope.operand()];
  const holds = random.pick([
    `${a} >= ${b}`,
    `${a} >= ${b}`,
    `${b} <= ${a}`,
    `${a} > ${b}`,
    `${a} != ${b}`,
    `${a} > 0`,
  ]);
  const fails = random.pick([`${a} < ${b}`, `${b} > ${a}`, `${a} <= ${b}`, `${a} == 0`]);
  const joined = (test) => (random.chance(0.2) ? `${test} ${random.pick(['&&', '||'])} ${scope.condition(1)}` : test);
  const use = (inner) => [
    ...statements(inner, random.pick([0, 1, 1, 2])),
    random.pick([
      `${a} -= ${converted(target, b)};`,
      `${a} = ${converted(target, `${a} - ${b}`)};`,
      observe(inner, `${a} - ${b}`),
      observe(inner, `(${a} - ${b}) ${random.pick(['*', '+', '-'])} ${scope.operand()}`),
      `${a}--;`,
    ]),
  ];
  const repeated = (inner) => block('for (uint round; round < 2; round++)', use(inner.inner({ isInLoop: true })));
  const then = scope.depth === 0 && random.chance(0.12) ? repeated : use;
  return random.pick([
    () => [`require(${joined(holds)}, ${message(scope)});`, ...then(scope.inner())],
    () => block(`if (${joined(holds)})`, then(scope.inner())),
    () => [`if (${joined(fails)}) ${routine.exit}`, ...then(scope.inner())],
    () => [
      ...block(`if (${joined(fails)})`, some(scope.inner(), 1), '} else {'),
      ...block('', then(scope.inner())).slice(1),
    ],
    () => [observe(scope, `${holds} ? ${a} - ${b} : ${scope.operand()}`)],
  ])();
}

function declare(scope, kind, type, location, source) {
  const name = source && scope.newName();
  if (!name) return undefined;
  const local = place(name, { isStored: location === 'storage' });
  const other = scope.random.chance(0.2) && scope[kind]((next) => next.isStored === source.isStored);
  const value = other ? `${scope.condition()} ? ${source.text} : ${other.text}` : source.text;
  scope[`${kind}s`].push(local);
  scope.recent[kind].push(local);
  return { name, line: `${type} ${location} ${name} = ${value};` };
}

const NESTING = [
  'branch',
  'overList',
  'overRange',
  'accumulate',
  'repeat',
  'search',
  'subtract',
  'unchecked',
  'attempt',
  'copyItem',
];

export const KINDS = {
  observe: (scope) => [observe(scope, scope.number())],
  assign(scope) {
    const target = scope.target();
    const value = converted(target, scope.number());
    const line = `${target.text} ${scope.random.pick(['=', '=', '+=', '+=', '^=', '-='])} ${value};`;
    return scope.random.chance(0.3)
      ? [line, ...statements(scope, scope.random.below(2)), observe(scope, target.text)]
      : [line];
  },
  step: (scope) => [
    scope.random.pick(['#++;', '#++;', '# += 1;', '#--;', '# -= 1;', 'delete #;']).replace('#', scope.target().text),
  ],
  swap(scope) {
    const [a, b] = [scope.target(), scope.target()];
    return [`(${a.text}, ${b.text}) = (${converted(a, b.text)}, ${converted(b, scope.number())});`];
  },
  local(scope) {
    const value = scope.random.chance(0.3) ? '0' : scope.number();
    const name = scope.newName();
    if (name) scope.numbers.push(place(name, { isStored: false }));
    return name && [`uint ${name} = ${value};`];
  },
  shadow(scope) {
    if (scope.depth !== 0 || !scope.program.has('scalars')) return undefined;
    return block('', [`uint count = ${scope.local().text};`, ...some(scope.inner())]);
  },
  check(scope) {
    const [test, text] = [scope.condition(), message(scope)];
    return scope.random.pick([
      [`require(${test} || ${scope.local().text} != 3, ${text});`],
      [`require(${test}, ${text});`],
      [`if (${test}) revert(${text});`],
      [`if (${scope.local().text} > 4) require(${test}, ${text}); else r ^= 64;`],
    ]);
  },
  branch(scope) {
    const head = `if (${scope.condition()})`;
    if (scope.random.chance(0.6)) return governed(scope, head, some(scope.inner()));
    return [...block(head, some(scope.inner()), '} else {'), ...block('', some(scope.inner())).slice(1)];
  },
  leave: (scope) => [
    `if (${scope.condition()}) ${scope.isInLoop ? scope.random.pick(['continue;', 'break;', scope.routine.exit]) : scope.routine.exit}`,
  ],
  subtract: guardedSubtraction,
  overList(scope) {
    const list = scope.list()?.text;
    const shapes = (start, i, step) => [
      ...Array(6).fill(`for (${start}; ${i} < ${list}.length; ${step})`),
      `for (${start}; ${list}.length > ${i}; ${step})`,
      `for (${start}; ${i} + 1 < ${list}.length; ${step})`,
      `for (${start}; ${scope.condition(1)} && ${i} < ${list}.length; ${step})`,
      `for (uint ${i} = ${scope.number(1)}; ${i} < ${list}.length; ${step})`,
    ];
    return (
      list && loop(scope, shapes, (body, i) => (scope.random.chance(0.6) ? [observe(body, `${list}[${i}]`)] : ['r++;']))
    );
  },
  overRange(scope) {
    const bound = `${scope.atom()} % 4`;
    return loop(scope, (start, i, step) => [
      `for (${start}; ${i} < ${bound}; ${step})`,
      `for (${start}; ${i} <= ${scope.random.pick([bound, '2'])}; ${step})`,
      `for (${start}; ${i} < ${scope.atom()} && ${i} < 4; ${step})`,
      `for (${start}; ${i} < 5; ${i} += 2)`,
      `for (uint ${i} = ${bound}; ${i} ${scope.random.pick(['> 0', '> 0', '!= 0', '>= 1', '>= 0'])}; ${i}--)`,
      `for (uint8 ${i} = 252; ${i} ${scope.random.pick(['<', '<='])} 253 + ${bound}; ${step})`,
    ]);
  },
  accumulate(scope) {
    const target = scope.target();
    const list = scope.list()?.text;
    const shapes = (start, i, step) => [
      `for (${start}; ${i} < ${list ? `${list}.length` : `${scope.local().text} % 4`}; ${step})`,
    ];
    return loop(scope, shapes, (body, i) => [
      `${target.text} += ${converted(target, scope.random.pick([i, body.operand()]))};`,
    ]);
  },
  repeat(scope) {
    const fuel = scope.newName(['fuel']);
    if (!fuel) return undefined;
    const [test, body] = [`${scope.condition(1)} && ${fuel}++ < 3`, some(scope.inner({ isInLoop: true }), 3)];
    return [
      `uint ${fuel} = 0;`,
      ...(scope.random.chance(0.7) ? block(`while (${test})`, body) : block('do', body, `} while (${test});`)),
    ];
  },
  /** The header declares a local that the condition may use as a key, and that may hide another variable. */
  search(scope) {
    const name = scope.random.chance(0.3) && scope.program.has('scalars') ? 'count' : scope.newName();
    const fuel = name && scope.newName(['fuel']);
    if (!fuel) return undefined;
    const start = scope.local().text;
    const body = scope.inner({ isInLoop: true, recent: { place: [], list: [], item: [] } });
    body.numbers.push(place(name, { isStored: false }));
    const head = `for (uint ${name} = ${start}; ${body.condition(1)} && ${fuel} < 3; ${fuel}++)`;
    return [`uint ${fuel};`, ...governed(scope, head, some(body))];
  },
  resize(scope) {
    const { random, program } = scope;
    if (scope.routine.isView) return undefined;
    const wholesale = program.families.flatMap((family) => family.wholesale ?? []);
    if (wholesale.length > 0 && random.chance(0.3)) return [random.pick(wholesale)];
    const list = scope.list(isStored);
    if (!list) return undefined;
    const { text } = list;
    const forms = [
      `if (${text}.length < 6) ${text}.push(${scope.operand()});`,
      `if (${text}.length > 2) ${text}.pop();`,
      program.has('library') ? `${text}.trim();` : `if (${scope.condition(1)}) ${text}.pop();`,
      `${text} = ${scope.list(isStored).text};`,
    ];
    return [random.pick(forms)];
  },
  pointer(scope) {
    const [kind, type] = scope.random.pick([
      ['list', 'uint[]'],
      ['item', 'Item'],
    ]);
    const made = declare(scope, kind, type, 'storage', scope[kind](isStored));
    return made && [made.line];
  },
  copyList(scope) {
    const made = declare(scope, 'list', 'uint[]', 'memory', scope.list());
    return made && [made.line];
  },
  copyItem(scope) {
    const made = declare(scope, 'item', 'Item', 'memory', scope.item());
    return (
      made && [
        made.line,
        ...statements(scope.inner(), scope.random.below(3)),
        observe(scope, `${made.name}.${scope.random.pick(['x', 'y', 'z'])}`),
      ]
    );
  },
  reassign(scope) {
    const kind = scope.random.pick(['list', 'item']);
    const target = scope[kind](scope.mayWrite);
    return target && [`${target.text} = ${scope[kind]((next) => next.isStored || !target.isStored).text};`];
  },
  call(scope) {
    const call = scope.call();
    return call && [scope.random.chance(0.5) ? `${call};` : observe(scope, call)];
  },
  indirect(scope) {
    const { callees, isView } = scope.routine;
    const fit = callees.filter((callee) => !callee.takes && !callee.isExternal && !callee.isView && !isView);
    const name = fit.length > 0 && scope.newName(['action']);
    return (
      name && [
        `function(uint) returns (uint) ${name} = ${scope.random.pick(fit).name};`,
        `${name}(${scope.operand()});`,
      ]
    );
  },
  attempt(scope) {
    const call = scope.call();
    if (!call?.startsWith('this.')) return undefined;
    const clause = scope.random.pick(['catch', 'catch', 'catch Error(string memory)']);
    return [
      ...block(`try ${call}`, some(scope.inner(), 1), `} ${clause} {`),
      ...block('', some(scope.inner(), 1)).slice(1),
    ];
  },
  callOut(scope) {
    if (!scope.program.has('hook') || scope.routine.isView) return undefined;
    return [
      scope.random.pick([
        'hook.ping();',
        'hook.ping();',
        `r ^= hook.pull(${scope.atom()});`,
        'address(hook).call("");',
      ]),
    ];
  },
  assembly(scope) {
    const { random, program, routine } = scope;
    const list = scope.list((next) => inMemory(next) && /^\w+$/.test(next.text));
    const forms = [
      `${scope.local().text} := ${random.pick(['2', 'not(0)'])}`,
      program.has('scalars') &&
        (routine.isView ? 'r := sload(total.slot)' : 'sstore(total.slot, add(sload(total.slot), 1))'),
      program.has('arrays') && !routine.isView && 'sstore(xs.slot, 2)',
      list && `if gt(mload(${list.text}), 1) { mstore(${list.text}, 1) }`,
    ];
    return [`assembly { ${random.pick(forms.filter(Boolean))} }`];
  },
  unchecked: (scope) => !scope.isUnchecked && block('unchecked', some(scope.inner({ isUnchecked: true }))),
};
