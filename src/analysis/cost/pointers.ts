// What a storage pointer saves over a copy in memory: the copy reads every slot once, and the pointer one at each use.
import { EVM_VERSIONS, evmVersionFor } from '../../project/evm-versions.js';
import { isAtLeast } from '../../project/versions.js';
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { ancestors, unwrap } from '../../syntax/walk.js';
import { mayWriteStorage } from '../effects/effects.js';
import { ANYWHERE, extend, placesOf, type Step } from '../effects/places.js';
import { availability, killerOf } from '../flow/availability.js';
import type { Copy } from '../flow/copies.js';
import { dominates } from '../flow/dominance.js';
import { verticesOf } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import { layOut, SLOT_BYTES, storageBytesOf, type Placement } from '../layout/packing.js';
import { memoized, type Program } from '../program/program.js';
import type { Compiler } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { fillsWord, isDynamicArray, locationOf, type Type } from '../semantics/types.js';
import { isTouchedElsewhere, visitsOf } from './cold-slots.js';
import type { Verdict } from './gain.js';
import { COLD_READ, WARM_READ } from './prices.js';
import { FIXED, fixedGas, gasOver, ITEM, sumOf, type Part, type SizedGas } from './sized-gas.js';
import { gainOfDropping, selectionsOf, type Use } from './usage.js';

/** Gas beside the `SLOAD`s, by code generator. Of the copy the least that was measured, and of a use the most. */
const PRICES = {
  // To copy a part. A narrow value is any but those of 256 bits, and has to be cut out of its slot.
  struct: { optimized: 12, plain: 25, viaIR: 60 },
  wordField: { optimized: 27, plain: 24, viaIR: 25 },
  narrowField: { optimized: 42, plain: 60, viaIR: 27 },
  fixedArray: { optimized: 60, plain: 60, viaIR: 60 },
  dynamicArray: { optimized: 110, plain: 100, viaIR: 140 },
  valueList: { optimized: 95, plain: 95, viaIR: 0 },
  valueItem: { optimized: 53, plain: 53, viaIR: 80 },
  packedItem: { optimized: 190, plain: 190, viaIR: 20 },
  nestedItem: { optimized: 140, plain: 140, viaIR: 60 },
  text: { optimized: 500, plain: 495, viaIR: 380 },
  // To use a part in storage rather than in memory.
  readWord: { optimized: -3, plain: -3, viaIR: 6 },
  readNarrow: { optimized: 10, plain: 33, viaIR: 8 },
  shift: { optimized: 0, plain: 45, viaIR: 0 },
  dynamicIndex: { optimized: 38, plain: 40, viaIR: 10 },
  fixedIndex: { optimized: 15, plain: 15, viaIR: 15 },
  packedIndex: { optimized: 62, plain: 45, viaIR: 20 },
  textLength: { optimized: 120, plain: 130, viaIR: 105 },
  textIndex: { optimized: 420, plain: 420, viaIR: 280 },
  encodeText: { optimized: 200, plain: 100, viaIR: 200 },
};
type Generator = keyof typeof PRICES.struct;

/** A text is copied or encoded at about 160 gas for a word. */
const TEXT_BYTE = 5;
/** With `MCOPY`, the legacy generator takes some 23 gas a word less to copy a text and then encode the copy. */
const MCOPY_LEAD = 0.75;
const SURCHARGE = COLD_READ - WARM_READ;

/** A pointer saves if it makes no successful call dearer, and some cheaper. `reads` are all the uses of the copy. */
export function verdictOnPointer(
  program: Program,
  copy: Copy,
  reads: readonly Expression[],
): (compiler: Compiler) => Verdict {
  const pays = new Map<string, boolean>();
  return (compiler) => {
    const generator = !compiler.optimizer ? 'plain' : compiler.viaIR ? 'viaIR' : 'optimized';
    const encodeByte = TEXT_BYTE + (!compiler.viaIR && hasMcopy(compiler) ? MCOPY_LEAD : 0);
    const key = `${generator} ${encodeByte}`;
    if (!pays.has(key)) pays.set(key, new Estimate(program, copy, reads, generator, encodeByte).pays());
    return pays.get(key) ? 'saves' : { costs: 'its reads may cost more than the copy' };
  };
}

/** It came with Cancun, which is the default from 0.8.25. */
function hasMcopy({ version, evmVersion }: Compiler): boolean {
  const since = EVM_VERSIONS.find(([name]) => name === evmVersionFor(version, evmVersion))?.[1];
  return since ? isAtLeast(since, '0.8.24') : isAtLeast(version, '0.8.25');
}

class Estimate {
  private readonly type: Type | undefined;

  constructor(
    private readonly program: Program,
    private readonly copy: Copy,
    private readonly reads: readonly Expression[],
    private readonly generator: Generator,
    private readonly encodeByte: number,
  ) {
    this.type = typeOfVariable(program, copy.variable);
  }

  /** Each of the three is a lower bound, and the later ones take more work. */
  pays(): boolean {
    const { program, copy, reads } = this;
    const warm = gasOver(program, this.type, (part) => this.copying(part), TEXT_BYTE);
    const uses = reads.map((node): Use => ({ node, cost: this.reading(node) }));
    const isPaying = (saved: SizedGas, all: Use[]): boolean => {
      const { least, grows } = gainOfDropping(program, saved, { variable: copy.variable, uses: all });
      return least > 0 || (least === 0 && grows);
    };
    if (isPaying(warm, uses)) return true;

    const visits = visitsOf(program, copy.original);
    if (visits === Infinity) return false;
    const read = new Set(reads.flatMap((node) => this.slotsReadBy(node)));
    const withCold = (isCredited: (slot: string) => boolean): SizedGas =>
      sumOf(
        warm,
        gasOver(program, this.type, (part) => (this.coldSlotsOf(part, isCredited) * SURCHARGE) / visits, 0),
      );
    const unread = withCold((slot) => !read.has(slot));
    if (isPaying(unread, uses)) return true;

    // A field that only some paths read is credited too, and charged again where a path may read it first.
    const isField = (slot: string): boolean => !slot.includes(ITEM);
    const surcharges = reads.map((node): Use => {
      const firsts = this.slotsReadBy(node).filter((slot) => isField(slot) && !this.isReadBefore(node, slot));
      return { node, cost: fixedGas(firsts.length * SURCHARGE) };
    });
    const credited = withCold((slot) => !read.has(slot) || isField(slot));
    return isPaying(credited, [...uses, ...surcharges]);
  }

  private copying(part: Part): number {
    const { type, holder, field } = part;
    const isItem = holder?.type?.kind === 'array';
    if (locationOf(type)) return this.allocating(type) + (isItem ? this.price('nestedItem') : 0);
    if (isItem) {
      const perSlot = this.perSlot(type);
      if (perSlot === 1) return WARM_READ + this.price('valueItem');
      return WARM_READ / (this.generator === 'viaIR' ? perSlot : 1) + this.price('packedItem');
    }
    // An optimizer reads a slot once for all the fields in it.
    const isShifted = !!field && !!placementOf(this.program, field)?.offset;
    const load = isShifted && this.generator !== 'plain' ? 0 : WARM_READ;
    return load + this.price(fillsWord(type) ? 'wordField' : 'narrowField') + (isShifted ? this.price('shift') : 0);
  }

  private allocating(type: Type | undefined): number {
    if (type?.kind === 'struct') return this.price('struct');
    if (type?.kind !== 'array') return WARM_READ + this.price('text');
    if (type.length) return this.price('fixedArray');
    return WARM_READ + this.price('dynamicArray') + (locationOf(type.element) ? 0 : this.price('valueList'));
  }

  private reading(node: Expression): SizedGas {
    const { program } = this;
    const [type, selections] = [typeOf(program, node), selectionsOf(program, node)];
    const indexing = selections
      .filter(({ index }) => index)
      .map(({ holder }) => {
        if (holder?.kind === 'bytes') return this.price('textIndex');
        if (holder?.kind !== 'array') return 0;
        const check = holder.length ? this.price('fixedIndex') : WARM_READ + this.price('dynamicIndex');
        return check + (this.perSlot(holder.element) > 1 ? this.price('packedIndex') + this.price('shift') : 0);
      })
      .reduce((sum, gas) => sum + gas, 0);
    if (locationOf(type)) {
      const isReturned = ancestors(node).find(({ type }) => type !== 'TupleExpression')?.type === 'ReturnStatement';
      const gas = indexing + WARM_READ + this.price(isReturned ? 'text' : 'encodeText');
      return new Map([
        [FIXED, gas],
        [ITEM, isReturned ? TEXT_BYTE : this.encodeByte],
      ]);
    }
    const field = variableOf(program, node);
    if (node.type === 'MemberAccess' && !field) {
      const list = typeOf(program, node.expression);
      const decoding = this.price(list?.kind === 'bytes' ? 'textLength' : 'readWord');
      return fixedGas(indexing + (isDynamicArray(list) ? WARM_READ + decoding : 0));
    }
    if (this.isMerged(node)) return fixedGas(0);
    const shift = field && placementOf(program, field)?.offset ? this.price('shift') : 0;
    return fixedGas(indexing + WARM_READ + this.price(fillsWord(type) ? 'readWord' : 'readNarrow') + shift);
  }

  /** Whether the optimizer is sure to have the slot of a field from another read. `reloadsOf` errs the other way. */
  private isMerged(node: Expression): boolean {
    const { program, generator } = this;
    const [slot] = this.slotsReadBy(node);
    const isPlainField = (read: Expression): boolean =>
      !!variableOf(program, read) && selectionsOf(program, read).every(({ index }) => !index);
    if (generator === 'plain' || !isPlainField(node)) return false;
    const others = this.reads.filter((it) => it !== node && isPlainField(it) && this.slotsReadBy(it)[0] === slot);
    const block = basicBlockOf(program, node);
    if (others.some((other) => other.start < node.start && basicBlockOf(program, other) === block)) return true;
    if (generator !== 'viaIR') return false;
    // Via IR it is remembered across branches too, until something is written.
    const graph = graphOf(program, node);
    const killer = killerOf(program, [this.copy.variable], (code) => mayWriteStorage(program, code, [ANYWHERE]));
    return others
      .flatMap((other) => verticesOf(graph, other))
      .filter((origin) => !killer.at(origin) && !verticesOf(graph, node).includes(origin))
      .some((origin) => !availability(graph, [origin], killer)(node));
  }

  private isReadBefore(node: Expression, slot: string): boolean {
    const graph = graphOf(this.program, node);
    const earlier = this.reads.filter((other) => other.start < node.start && this.slotsReadBy(other).includes(slot));
    const origins = earlier.flatMap((other) => verticesOf(graph, other));
    return verticesOf(graph, node).every((it) => origins.some((origin) => dominates(this.program, graph, origin, it)));
  }

  /** The slot of the value, and then those of the lengths on the way to it. */
  private slotsReadBy(node: Expression): string[] {
    const selections = selectionsOf(this.program, node);
    const lengths = selections.flatMap(({ index, holder, path }) =>
      index && isDynamicArray(holder) ? path.slice(0, -ITEM.length) : [],
    );
    const last = selections.findLast(({ holder }) => holder?.kind !== 'fixedBytes');
    const field = last && !last.index ? variableOf(this.program, last.node) : undefined;
    return [this.slotOf({ path: last?.path ?? '', field }), ...lengths];
  }

  /** A slot goes by the path of the first thing in it. */
  private slotOf({ path, field }: { path: string; field?: VariableDeclaration | undefined }): string {
    const first = field && neighboursOf(this.program, field)[0];
    return first ? path.slice(0, -field.name.length) + first.name : path;
  }

  /** How many slots a part takes by itself, of those that are credited and that nothing else in the call touches. */
  private coldSlotsOf(part: Part, isCredited: (slot: string) => boolean): number {
    const { program } = this;
    const { type, holder, field, path } = part;
    const hasSlot = !locationOf(type) || isDynamicArray(type) || type?.kind === 'string';
    if (!hasSlot || this.slotOf(part) !== path || !isCredited(path)) return 0;
    const stepsTo = (inner: Part | undefined): Step[] =>
      inner?.holder ? [...stepsTo(inner.holder), { field: inner.field, type: inner.type }] : [];
    const ways = field
      ? neighboursOf(program, field).map((it) => [...stepsTo(holder), { field: it, type: typeOfVariable(program, it) }])
      : [stepsTo(part)];
    const { original } = this.copy;
    const places = placesOf(program, original).flatMap((place) => ways.map((steps) => extend(place, steps)));
    if (places.some((place) => isTouchedElsewhere(program, unwrap(original), place))) return 0;
    return field ? 1 : 1 / this.perSlot(type);
  }

  private perSlot(type: Type | undefined): number {
    return Math.max(1, Math.floor(SLOT_BYTES / (storageBytesOf(this.program, type) ?? SLOT_BYTES)));
  }

  private price(item: keyof typeof PRICES): number {
    return PRICES[item][this.generator];
  }
}

const placementsIn = memoized((program, struct: Node | null) =>
  struct?.type === 'StructDefinition' ? (layOut(program, struct.members)?.placements ?? []) : [],
);

function placementOf(program: Program, field: VariableDeclaration): Placement | undefined {
  return placementsIn(program, field.parent).find(({ variable }) => variable === field);
}

/** The fields in the slot of a field, itself included. */
function neighboursOf(program: Program, field: VariableDeclaration): VariableDeclaration[] {
  const slot = placementOf(program, field)?.slot;
  const placements = placementsIn(program, field.parent).filter((other) => other.slot === slot);
  return slot === undefined ? [field] : placements.map(({ variable }) => variable);
}

/** The widest expression around a read whose operands are all loaded before any jump: `a + b + c`, or `(a, b)`. */
function basicBlockOf(program: Program, read: Expression): Node {
  const isOperand = (node: Node | null): boolean =>
    node?.type === 'NumberLiteral' ||
    (node?.type === 'Identifier' && variableOf(program, node)?.mutability !== 'constant') ||
    (node?.type === 'MemberAccess' && isOperand(node.expression));
  const isStraight = (node: Node): boolean => {
    if (node.type === 'TupleExpression') return !node.isArray && node.components.every(isOperand);
    if (node.type === 'FunctionCall') return node.arguments.every(isOperand) && node.expression.type === 'Identifier';
    if (node.type !== 'BinaryOperation' || node.operator === '&&' || node.operator === '||') return false;
    const { left, right } = node;
    return isOperand(right) && (isOperand(left) || (left.type === 'BinaryOperation' && isStraight(left)));
  };
  let block: Node = read;
  while (block.parent && isStraight(block.parent)) block = block.parent;
  return block;
}
