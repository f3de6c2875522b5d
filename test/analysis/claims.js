// Asks the flow analysis all that it can say of some functions, and adds the probes that let a run show it wrong.
import { isHarmless } from '#src/analysis/effects/effects.js';
import { accessTo, valuesIn } from '#src/analysis/effects/storage-accesses.js';
import { isAnticipatedIn } from '#src/analysis/flow/anticipation.js';
import { completesBefore } from '#src/analysis/flow/dominance.js';
import { guardOfSubtraction } from '#src/analysis/flow/guards.js';
import { ValueFlow } from '#src/analysis/flow/holders.js';
import { isLiveAt } from '#src/analysis/flow/liveness.js';
import { isEntered } from '#src/analysis/flow/loops.js';
import { boundsAt, isInBoundsAt } from '#src/analysis/flow/ranges/questions.js';
import { typeOf } from '#src/analysis/semantics/expression-types.js';
import { variableOf } from '#src/analysis/semantics/references.js';
import { lookup } from '#src/analysis/semantics/scopes.js';
import { rangeOfType, typeKey } from '#src/analysis/semantics/types.js';
import { isLoop } from '#src/syntax/nesting.js';
import { contains } from '#src/syntax/text.js';
import { findAll, isLocal } from '#src/syntax/walk.js';

/**
 * Each probe is a call of `tap` with two values, and has the claims that are checked whenever it reports. A claim's
 * `holds` gets `{ values, before, after, succeeded }`: the latest two values of each probe, and the probes that
 * reported earlier and later. It answers undefined where that run cannot tell.
 */
export class Claims {
  probes = [];
  #insertions = [];

  constructor(program, file, random) {
    Object.assign(this, { program, file, random });
  }

  /** The source with its probes. A call with a gas price also overwrites locals that are said to be dead. */
  instrumented() {
    const sorted = this.#insertions.toSorted((a, b) => a.offset - b.offset);
    const pieces = sorted.map(({ offset, text }, at) => this.file.text.slice(sorted[at - 1]?.offset, offset) + text);
    return pieces.join('') + this.file.text.slice(sorted.at(-1).offset);
  }

  add({ body }) {
    const { program } = this;
    const named = findAll(body, 'Identifier', 'MemberAccess', 'IndexAccess');
    const integers = named.filter((node) => typeOf(program, node)?.kind === 'integer');
    const holders = valuesIn(program, body).flatMap((accesses) => {
      const { value, holders: found } = new ValueFlow(program, accesses[0].node, accesses);
      return found.map((holder) => ({ ...holder, value }));
    });
    const subjects = new Map(integers.filter((it) => isHarmless(program, it)).map((it) => [this.#text(it), it]));

    const starts = new Map();
    const ends = new Map();
    for (const block of findAll(body, 'Block')) {
      for (const [index, statement] of block.statements.entries()) {
        starts.set(statement, this.#before(statement, [...subjects.values()], holders));
        if (index > 0) ends.set(block.statements[index - 1], starts.get(statement));
      }
      const end = this.#probe('position', { ...block, start: block.end - 1 });
      this.#insert(block.end - 1, `tap(0, 0, ${end.id}); `);
      ends.set(block.statements.at(-1), end);
    }
    const reads = integers
      .filter((node) => accessTo(node).mode === 'read' && typeKey(typeOf(program, node)) === 'uint256')
      .map((node) => this.#read(node, holders));

    for (const [statement, start] of starts) {
      for (const scope of new Set([statement, statement.parent])) this.#anticipation(start, scope, reads);
      for (const read of reads.filter(({ node }) => completesBefore(program, statement, node)))
        this.#claim(read, 'dominance', `${this.#cite(statement)} has run`, ({ before }) =>
          before.has(ends.get(statement)),
        );
      if (isLoop(statement) && isEntered(program, statement)) {
        this.#claim(start, 'entry', 'the loop is entered', ({ after }) => {
          const next = after().find(({ kind }) => kind === 'position');
          return next && contains(statement.body, next.node);
        });
      }
    }
  }

  #before(statement, everySubject, holders) {
    const { program } = this;
    const isInScope = (node) =>
      findAll(node, 'Identifier').every((it) => lookup(program, it.name, statement)[0] === variableOf(program, it));
    const subjects = everySubject.filter(isInScope);
    const start = this.#probe('position', statement);
    const shown = new Map();
    /** Has the probes show an expression, and gives the means to read its value. */
    const show = (text, isSigned) => {
      if (!shown.has(text)) {
        const index = shown.size % 2;
        shown.set(text, { index, probe: index ? [...shown.values()].at(-1).probe : this.#probe('values', statement) });
      }
      const { probe, index } = shown.get(text);
      return ({ values }) => (isSigned ? BigInt.asIntN(256, values.get(probe)[index]) : values.get(probe)[index]);
    };
    const showNode = (node) => show(this.#text(node), typeOf(program, node).isSigned);

    for (const [index, a] of subjects.entries()) {
      const own = boundsAt(program, statement, a);
      if (own && isTighter(own, rangeOfType(typeOf(program, a)))) this.#bounds(start, 'range', [a], own, showNode(a));
      for (const b of own ? subjects.slice(0, index) : []) {
        const [other, bounds] = [boundsAt(program, statement, b), boundsAt(program, statement, a, b)];
        if (!isTighter(bounds, { min: own.min - other.max, max: own.max - other.min })) continue;
        const [x, y] = [showNode(a), showNode(b)];
        this.#bounds(start, 'relation', [a, b], bounds, (run) => x(run) - y(run));
      }
    }
    for (const { name, node, value, lost } of holders) {
      if (lookup(program, name, statement)[0] !== node || lost(statement)) continue;
      const [x, y] = [show(name), showNode(value)];
      this.#claim(start, 'availability', `${name} holds ${this.#text(value)}`, (run) => x(run) === y(run));
    }
    for (const element of findAll(statement, 'IndexAccess').filter(({ base }) => base.name === 'list')) {
      if (!isInScope(element) || !isInBoundsAt(program, statement, element)) continue;
      const [x, y] = [showNode(element.index), show('list.length')];
      this.#claim(start, 'bounds', `${this.#text(element)} is in bounds`, (run) => x(run) < y(run));
    }

    const texts = [...shown.keys()].map((text) => `uint(${text})`);
    for (const [at, { probe, index }] of [...shown.values()].entries())
      if (index === 0) this.#insert(statement.start, `tap(${texts[at]}, ${texts[at + 1] ?? 0}, ${probe.id}); `);
    this.#insert(statement.start, `tap(0, 0, ${start.id}); `);
    const locals = subjects.flatMap((node) => (node.type === 'Identifier' ? variableOf(program, node) : []));
    const dead = locals.filter((local) => isLocal(local) && !isLiveAt(program, local, statement, 'entry'));
    start.overwrites = dead.length > 0;
    if (start.overwrites) this.#insert(statement.start, `if (tx.gasprice > 0) ${this.random.pick(dead).name} = 77; `);
    return start;
  }

  /** A read reports its value in the midst of its expression, with the local that holds it or with its minuend. */
  #read(node, holders) {
    const { program } = this;
    const { parent } = node;
    const read = this.#probe('read', node);
    const valueAt = (index) => (run) => run.values.get(read)[index];
    const [value, other] = [valueAt(0), valueAt(1)];
    const own = boundsAt(program, node, node);
    if (own && isTighter(own, rangeOfType(typeOf(program, node)))) this.#bounds(read, 'operand', [node], own, value);

    const holder = holders.find(
      (it) =>
        this.#text(it.value) === this.#text(node) && lookup(program, it.name, node)[0] === it.node && !it.lost(node),
    );
    const isSubtrahend = ['-', '-='].includes(parent.operator) && parent.right === node;
    const minuend = !holder && isSubtrahend && isHarmless(program, parent.left) ? parent.left : undefined;
    if (holder) this.#claim(read, 'availability', `${holder.name} holds it`, (run) => value(run) === other(run));
    if (minuend) {
      const [bounds, guard] = [boundsAt, guardOfSubtraction].map((ask) => ask(program, parent, minuend, node));
      if (bounds) this.#bounds(read, 'operand', [minuend, node], bounds, (run) => other(run) - value(run));
      if (guard && !guard.stale) this.#claim(read, 'operand', 'it has a guard', (run) => other(run) >= value(run));
    }
    this.#insert(node.start, 'tap(');
    this.#insert(node.end, `, ${holder?.name ?? (minuend ? this.#text(minuend) : 0)}, ${read.id})`);
    return read;
  }

  #anticipation(start, scope, reads) {
    const { program } = this;
    const inScope = reads.filter(({ node }) => contains(scope, node));
    for (const text of new Set(inScope.map(({ node }) => this.#text(node)))) {
      const alike = inScope.filter(({ node }) => this.#text(node) === text);
      const nodes = alike.map(({ node }) => node);
      if (!isAnticipatedIn(program, nodes, start.node, (loop) => isEntered(program, loop), scope)) continue;
      this.#claim(start, 'anticipation', `${text} is read in ${this.#cite(scope)}`, ({ after, succeeded }) => {
        const next = after().find((probe) => alike.includes(probe) || probe === start || !contains(scope, probe.node));
        return succeeded ? alike.includes(next) : undefined;
      });
    }
  }

  #bounds(probe, kind, operands, { min, max }, valueIn) {
    const words = `${operands.map((node) => this.#text(node)).join(' - ')} is from ${min} to ${max}`;
    this.#claim(probe, kind, words, (run) => min <= valueIn(run) && valueIn(run) <= max);
  }

  #claim(probe, kind, words, holds) {
    probe.claims.push({ kind, holds, words: `at ${this.#cite(probe.node)}: ${words}` });
  }

  #probe(kind, node) {
    this.probes.push({ id: this.probes.length, kind, node, claims: [] });
    return this.probes.at(-1);
  }

  #insert(offset, text) {
    this.#insertions.push({ offset, text });
  }

  #text(node) {
    return this.file.textOf(node);
  }

  #cite(node) {
    return `\`${this.#text(node).split('\n')[0]}\``;
  }
}

function isTighter(bounds, than) {
  return bounds.min > than.min || bounds.max < than.max;
}
