// Calldata is not copied on entry, but is checked again at each read, so data that is read often is better in memory.
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { ancestors, callableOf, contractOf } from '../../syntax/walk.js';
import { isAtLeast } from '../../project/versions.js';
import { actionsOf } from '../effects/actions.js';
import { isEntryPoint } from '../effects/callers.js';
import { dataUsesOf, hasCoderV2, holderOf, type DataUse } from '../effects/data-uses.js';
import { contextsOf, dispatch } from '../effects/trace.js';
import type { Program } from '../program/program.js';
import { compilersOf, type Compiler } from '../semantics/compilers.js';
import { partsOfType, typeOfVariable, typesWithin } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { mostDerivedContractsOf } from '../semantics/inheritance.js';
import { fillsWord, isDynamicArray, isValueType, locationOf, type Type } from '../semantics/types.js';
import { argumentsOf, decoderOf } from './arguments.js';
import type { Verdict } from './gain.js';
import { FIXED, fixedGas, gasOver, ITEM, sumOf, type Part, type SizedGas } from './sized-gas.js';
import { gainOfDropping, selectionsOf, type Gain, type Selection, type Usage, type Use } from './usage.js';

/** Gas, by code generator. A narrow value is one that has to be validated: all but the 256-bit types. */
const PRICES = {
  // The least that decoding into memory costs beyond decoding as calldata.
  bytes: { optimized: 123, plain: 450, viaIR: 132, coderV1: 85 },
  dynamicArray: { optimized: 125, plain: 390, viaIR: 123, coderV1: 140 },
  fixedArray: { optimized: 100, plain: 390, viaIR: 100, coderV1: 100 },
  struct: { optimized: 44, plain: 230, viaIR: 60, coderV1: 0 },
  wordField: { optimized: 30, plain: 175, viaIR: 21, coderV1: 0 },
  narrowField: { optimized: 55, plain: 222, viaIR: 54, coderV1: 0 },
  sharedNarrowField: { optimized: 92, plain: 222, viaIR: 54, coderV1: 0 },
  dynamicField: { optimized: 230, plain: 245, viaIR: 170, coderV1: 0 },
  wordItem: { optimized: 76, plain: 228, viaIR: 68, coderV1: 6 },
  narrowItem: { optimized: 140, plain: 234, viaIR: 96, coderV1: 6 },
  structItem: { optimized: 125, plain: 160, viaIR: 85, coderV1: 0 },
  dynamicStructItem: { optimized: 158, plain: 590, viaIR: 158, coderV1: 0 },
  dynamicItem: { optimized: 275, plain: 300, viaIR: 235, coderV1: 0 },
  // The most that a use of calldata costs beyond the same use of memory.
  readNarrow: { optimized: 129, plain: 298, viaIR: 82, coderV1: 17 },
  readSharedNarrow: { optimized: 165, plain: 298, viaIR: 82, coderV1: 17 },
  readByte: { optimized: 17, plain: 6, viaIR: 20, coderV1: 30 },
  fixedIndex: { optimized: 3, plain: 0, viaIR: 3, coderV1: 3 },
  readLength: { optimized: 0, plain: 5, viaIR: 0, coderV1: 0 },
  reachStruct: { optimized: 95, plain: 112, viaIR: 90, coderV1: 0 },
  reachDynamic: { optimized: 187, plain: 210, viaIR: 185, coderV1: 0 },
  pass: { optimized: 8, plain: 8, viaIR: 8, coderV1: 8 },
  encode: { optimized: 10, plain: 0, viaIR: 15, coderV1: 20 },
  encodeWordField: { optimized: 0, plain: 175, viaIR: 0, coderV1: 0 },
  encodeNarrow: { optimized: 85, plain: 270, viaIR: 60, coderV1: 0 },
  store: { optimized: 0, plain: 3, viaIR: 60, coderV1: 0 },
  storeWordField: { optimized: 10, plain: 600, viaIR: 15, coderV1: 0 },
  storeNarrowField: { optimized: 150, plain: 680, viaIR: 80, coderV1: 0 },
  hash: { optimized: 110, plain: 260, viaIR: 250, coderV1: 85 },
  copyFlat: { optimized: 175, plain: 180, viaIR: 250, coderV1: 185 },
  copyByDecoder: { optimized: 230, plain: 200, viaIR: 115, coderV1: 0 },
};
export type Generator = keyof typeof PRICES.bytes;

/** To copy a word into fresh memory costs 6 gas. */
const COPY_BYTE = 6 / 32;
/** Before 0.8.15 the text in a struct is stored from calldata by a slower loop than from memory. */
const SLOW_STORE_BYTE = 26 / 32;

/** Asks once for each code generator that the compilers of a node's file come down to. */
export function perGenerator<T extends object>(
  program: Program,
  at: Node,
  ask: (generator: Generator) => T,
): (compiler: Compiler) => T {
  const answers = new Map<Generator, T>();
  return ({ version, optimizer, viaIR }) => {
    const isV1 = !viaIR && !hasCoderV2(program, at, isAtLeast(version, '0.8.0'));
    const generator = isV1 ? 'coderV1' : !optimizer ? 'plain' : viaIR ? 'viaIR' : 'optimized';
    const answer = answers.get(generator) ?? ask(generator);
    answers.set(generator, answer);
    return answer;
  };
}

/**
 * Calldata saves if no successful call gets dearer, and some get cheaper. The variable gets its value from the
 * ABI decoder, or as a copy of calldata. `moved` are all the variables that go to calldata with it.
 */
export function verdictOnCalldata(
  program: Program,
  variable: VariableDeclaration,
  source: 'decoded' | 'copied',
  moved: ReadonlySet<VariableDeclaration>,
): (compiler: Compiler) => Verdict {
  const gainWith = perGenerator(program, variable, (generator) => {
    const estimate = new CalldataEstimate(program, moved, generator);
    return source === 'decoded' ? estimate.gainOverDecoding(variable) : estimate.gainOverCopying(variable);
  });
  return (compiler) => {
    const { least, grows } = gainWith(compiler);
    if (least >= 0) return least > 0 || grows ? 'saves' : { even: 'it is no cheaper in calldata' };
    const when = least === -Infinity ? 'with many items or iterations' : 'with few items';
    return { costs: `${when}, its reads and copies may cost more in calldata than to have it in memory` };
  };
}

export class CalldataEstimate {
  private readonly usages = new Map<VariableDeclaration, Usage | undefined>();
  private sharedDecoders: ReadonlySet<string> | undefined;

  constructor(
    private readonly program: Program,
    private readonly moved: ReadonlySet<VariableDeclaration>,
    private readonly generator: Generator,
  ) {}

  /** A list that the caller passed in is taken to have an item. A text, or a list inside something, may be empty. */
  gainOverDecoding(parameter: VariableDeclaration): Gain {
    const type = typeOfVariable(this.program, parameter);
    return this.gainOf(parameter, this.decoding(type), type?.kind === 'array');
  }

  gainOverCopying(variable: VariableDeclaration): Gain {
    const type = typeOfVariable(this.program, variable);
    const copy = this.isCopiedWhole(type) ? this.copying(type) : this.decoding(type);
    return this.gainOf(variable, sumOf(copy, fixedGas(-this.price('pass'))), false);
  }

  private gainOf(variable: VariableDeclaration, saved: SizedGas, hasItem: boolean): Gain {
    return gainOfDropping(this.program, saved, this.usageOf(variable) as Usage, hasItem);
  }

  private decoding(type: Type | undefined): SizedGas {
    const priceOf = ({ type, holder }: Part): number => {
      const isItem = holder?.type?.kind === 'array';
      if (!locationOf(type) && !isItem && !fillsWord(type) && this.isShared(type))
        return this.price('sharedNarrowField');
      if (!locationOf(type)) return this.price(`${fillsWord(type) ? 'word' : 'narrow'}${isItem ? 'Item' : 'Field'}`);
      const own = type?.kind === 'array' ? (type.length ? 'fixedArray' : 'dynamicArray') : type?.kind;
      const gas = this.price(own === 'struct' || own === 'fixedArray' || own === 'dynamicArray' ? own : 'bytes');
      if (holder && isDynamic(type)) return gas + this.price(isItem ? 'dynamicItem' : 'dynamicField');
      return gas + (isItem ? this.price(this.reaching(type) > 0 ? 'dynamicStructItem' : 'structItem') : 0);
    };
    return gasOver(this.program, type, priceOf, COPY_BYTE);
  }

  /** The legacy generator copies a flat array in one instruction. Via IR it is decoded, like anything else. */
  private isCopiedWhole(type: Type | undefined): boolean {
    return this.generator !== 'viaIR' && type?.kind !== 'struct' && partsOfType(this.program, type).every(isValueType);
  }

  private copying(type: Type | undefined): SizedGas {
    if (!this.isCopiedWhole(type)) return sumOf(this.decoding(type), fixedGas(this.price('copyByDecoder')));
    const priceOf = ({ holder }: Part): number => (holder ? 32 * COPY_BYTE : this.price('copyFlat'));
    return gasOver(this.program, type, priceOf, COPY_BYTE);
  }

  /** Undefined for a variable that is bound to itself, by recursion. */
  private usageOf(variable: VariableDeclaration): Usage | undefined {
    if (!this.usages.has(variable)) {
      this.usages.set(variable, undefined);
      this.usages.set(variable, { variable, uses: dataUsesOf(this.program, variable).map((use) => this.priced(use)) });
    }
    return this.usages.get(variable);
  }

  private priced(use: DataUse): Use {
    const { node, type } = use;
    const reaching = selectionsOf(this.program, node).map((selection) => fixedGas(this.selecting(selection)));
    if (use.kind !== 'binds' || !this.moved.has(use.variable))
      return { node, cost: sumOf(...reaching, this.using(use)) };
    const bindings = this.receiversOf(node, use.variable).map((variable) => this.usageOf(variable));
    const gas = bindings.includes(undefined) ? Infinity : isDynamic(type) ? this.price('pass') : 0;
    return { node, cost: sumOf(...reaching, fixedGas(gas)), bindings: bindings.flatMap((usage) => usage ?? []) };
  }

  /** A parameter, in each override that the call may run. */
  private receiversOf(argument: Expression, variable: VariableDeclaration): VariableDeclaration[] {
    const { program } = this;
    const index = callableOf(variable)?.parameters.indexOf(variable) ?? -1;
    const call = ancestors(argument).find(({ type }) => type === 'FunctionCall');
    const action = index >= 0 && call ? actionsOf(program, call).find(({ node }) => node === call) : undefined;
    if (action?.kind !== 'calls') return [variable];
    const { callables } = dispatch(program, action, contextsOf(program, argument));
    return callables.flatMap(({ parameters }) => parameters[index] ?? []);
  }

  private using(use: DataUse): SizedGas {
    const [{ program }, { node, type }] = [this, use];
    const over = (priceOf: (part: Part) => number, perByte = 0): SizedGas =>
      gasOver(program, type, (part) => (part.holder ? this.reaching(part.type) + priceOf(part) : 0), perByte);
    const priceOfValue = (part: Part, word: keyof typeof PRICES, narrow: keyof typeof PRICES): number =>
      locationOf(part.type) ? 0 : fillsWord(part.type) ? (part.field ? this.price(word) : 0) : this.price(narrow);
    switch (operationOf(use)) {
      case 'reads':
        return locationOf(type) ? this.decodingAgain(node) : fixedGas(this.reading(node));
      case 'encodes':
        return sumOf(
          fixedGas(type?.kind === 'bytes' || type?.kind === 'string' ? 0 : this.price('encode')),
          over((part) => priceOfValue(part, 'encodeWordField', 'encodeNarrow')),
        );
      case 'stores': {
        const isSlow =
          type?.kind === 'struct' && compilersOf(program, node.file).some((it) => !isAtLeast(it.version, '0.8.15'));
        const priceOf = (part: Part): number =>
          part.field ? priceOfValue(part, 'storeWordField', 'storeNarrowField') : 0;
        return sumOf(fixedGas(this.price('store')), over(priceOf, isSlow ? SLOW_STORE_BYTE : 0));
      }
      case 'hashes':
        return new Map([
          [FIXED, this.price('hash')],
          [ITEM, COPY_BYTE],
        ]);
      default:
        return this.copying(type);
    }
  }

  /** `abi.decode` validates the items of a list by a slower loop in calldata. */
  private decodingAgain({ parent }: Expression): SizedGas {
    const result = parent?.type === 'FunctionCall' ? typeOf(this.program, parent) : undefined;
    const parts = (result?.kind === 'tuple' ? result.components : [result]).flatMap((it) =>
      typesWithin(this.program, it),
    );
    const isSlow = parts.some((part) => !part || (part.kind === 'array' && !fillsWord(part.element)));
    return new Map([[ITEM, isSlow && this.generator === 'optimized' ? 1 : 0]]);
  }

  private reading(node: Expression): number {
    const [type, holder] = [typeOf(this.program, node), holderOf(this.program, node)];
    const selected = selectionsOf(this.program, node).at(-1);
    if (!holder) return 0;
    if (selected?.node !== node && node.type === 'MemberAccess') return this.price('readLength');
    if (selected?.node === node && selected.holder?.kind === 'bytes') return this.price('readByte');
    return fillsWord(type) ? 0 : this.price(this.isShared(type) ? 'readSharedNarrow' : 'readNarrow');
  }

  /**
   * Whether the decoder of a narrow type has another caller, so that it is not inlined and takes two more jumps. Where
   * `transfer(address, uint256)` exists, to read each item of an `address[]` once is already dearer in calldata.
   */
  private isShared(type: Type | undefined): boolean {
    const { program, moved } = this;
    if (this.generator !== 'optimized') return false;
    this.sharedDecoders ??= new Set(
      [...new Set([...moved].flatMap((variable) => contractOf(variable) ?? []))]
        .flatMap((contract) => mostDerivedContractsOf(program, contract))
        .flatMap((contract) => argumentsOf(program, contract))
        // A read of calldata goes through the very routine that decodes a lone argument.
        .filter((it) => !(it.parameter && moved.has(it.parameter)) && !(it.isAlone && isValueType(it.type)))
        .flatMap((it) => typesWithin(program, it.type).map(decoderOf)),
    );
    return type?.kind === 'valueType' || this.sharedDecoders.has(decoderOf(type));
  }

  private selecting({ node, holder }: Selection): number {
    const index = holder?.kind === 'array' && holder.length ? this.price('fixedIndex') : 0;
    return index + this.reaching(typeOf(this.program, node));
  }

  /** A part with anything dynamic in it lies at an offset, which is checked each time. */
  private reaching(type: Type | undefined): number {
    if (isDynamic(type)) return this.price('reachDynamic');
    return typesWithin(this.program, type).some(isDynamic) ? this.price('reachStruct') : 0;
  }

  private price(item: keyof typeof PRICES): number {
    return PRICES[item][this.generator];
  }
}

function isDynamic(type: Type | undefined): boolean {
  return isDynamicArray(type) || type?.kind === 'string';
}

/** The arguments of a library's public function are encoded, as for any external call. */
export function operationOf(use: DataUse): DataUse['kind'] {
  const callee = use.kind === 'binds' ? use.variable.parent : undefined;
  const isLinked =
    callee?.type === 'FunctionDefinition' && contractOf(callee)?.kind === 'library' && isEntryPoint(callee);
  return isLinked ? 'encodes' : use.kind;
}
