// Calldata is not copied on entry, but is checked again at each read, so data that is read often is better in memory.
import { ancestors, dataUsesOf, hasCoderV2, holderOf, isAtLeast, locationOf, ofType } from 'solfix/toolkit';
import { fillsWord, partsOfType, typeOf, typeOfVariable, typesWithin } from 'solfix/toolkit';
import { isDynamic, isFlat } from './support.js';
/** Gas, by code generator. A narrow value is one that has to be validated: all but the 256-bit types. */
const PRICES = {
    // What decoding into memory costs beyond decoding as calldata.
    bytes: { optimized: 140, plain: 465, viaIR: 140, coderV1: 85 },
    array: { optimized: 125, plain: 395, viaIR: 123, coderV1: 200 },
    element: { optimized: 46, plain: 53, viaIR: 47, coderV1: 0 },
    struct: { optimized: 45, plain: 230, viaIR: 37, coderV1: 0 },
    word: { optimized: 30, plain: 175, viaIR: 21, coderV1: 0 },
    narrow: { optimized: 104, plain: 222, viaIR: 61, coderV1: 0 },
    nested: { optimized: 235, plain: 245, viaIR: 210, coderV1: 0 },
    // What a use of calldata costs beyond the same use of memory.
    readNarrow: { optimized: 145, plain: 298, viaIR: 82, coderV1: 17 },
    reachNested: { optimized: 187, plain: 205, viaIR: 170, coderV1: 0 },
    encodeNarrow: { optimized: 85, plain: 246, viaIR: 37, coderV1: 0 },
    storeNarrow: { optimized: 150, plain: 660, viaIR: 52, coderV1: 0 },
    storeWord: { optimized: 0, plain: 575, viaIR: 0, coderV1: 0 },
    hash: { optimized: 125, plain: 265, viaIR: 250, coderV1: 60 },
    copy: { optimized: 200, plain: 250, viaIR: Infinity, coderV1: Infinity },
};
// What an array is taken to hold, and a loop to run.
const ROUNDS = 10;
const COPY_OVERHEAD = 30;
class Estimate {
    program;
    generator;
    moved;
    constructor(program, generator, moved) {
        this.program = program;
        this.generator = generator;
        this.moved = moved;
    }
    decoding(type, depth = 0) {
        if (!locationOf(type))
            return this.price(fillsWord(type) ? 'word' : 'narrow');
        const own = depth > 0 && this.hasOffset(type) && type?.kind !== 'struct' ? this.price('nested') : 0;
        const parts = depth > 8 ? [] : partsOfType(this.program, type).map((part) => this.decoding(part, depth + 1));
        const inside = parts.reduce((total, part) => total + part, 0);
        if (type?.kind === 'struct')
            return this.price('struct') + inside;
        if (type?.kind !== 'array')
            return own + this.price('bytes');
        return (own + (type.length ? 0 : this.price('array')) + Number(type.length ?? ROUNDS) * (this.price('element') + inside));
    }
    /** The legacy generator copies a flat array in one instruction; anything else is decoded. */
    copying(type) {
        return Math.min(this.decoding(type) + COPY_OVERHEAD, isFlat(this.program, type) ? this.price('copy') : Infinity);
    }
    uses(variable, callers = []) {
        if (callers.includes(variable))
            return Infinity;
        return dataUsesOf(this.program, variable).reduce((total, use) => {
            const loops = ofType(ancestors(use.node), 'ForStatement', 'WhileStatement', 'DoWhileStatement');
            const rounds = ROUNDS ** loops.filter(({ start }) => start > variable.start).length;
            return total + rounds * (this.reaching(use.node) + this.use(use, [...callers, variable]));
        }, 0);
    }
    use(use, callers) {
        const { node, type } = use;
        switch (use.kind) {
            case 'reads': {
                const holder = holderOf(this.program, node);
                const isByte = holder && typeOf(this.program, holder)?.kind === 'bytes';
                return holder && !isByte && !fillsWord(type) ? this.price('readNarrow') : 0;
            }
            case 'encodes':
                return this.eachPart(type, 'encodeNarrow');
            case 'stores':
                return type?.kind === 'struct' ? this.eachPart(type, 'storeNarrow', 'storeWord') : 0;
            case 'hashes':
                return this.price('hash');
            default:
                return use.kind === 'binds' && this.moved.has(use.variable)
                    ? this.uses(use.variable, callers)
                    : this.copying(type);
        }
    }
    eachPart(type, narrow, word, depth = 0) {
        if (!locationOf(type))
            return !fillsWord(type) ? this.price(narrow) : word ? this.price(word) : 0;
        const parts = depth > 8 ? [] : partsOfType(this.program, type);
        const inside = parts.reduce((total, part) => total + this.eachPart(part, narrow, word, depth + 1), 0);
        const own = depth > 0 && this.hasOffset(type) ? this.price('reachNested') : 0;
        return own + inside * (type?.kind === 'array' ? Number(type.length ?? ROUNDS) : 1);
    }
    /** Each offset on the way to a part is checked. */
    reaching(node) {
        const holder = holderOf(this.program, node);
        if (!holder)
            return 0;
        const isStep = node.type === 'IndexAccess' || node.type === 'MemberAccess';
        return (this.reaching(holder) + (isStep && this.hasOffset(typeOf(this.program, node)) ? this.price('reachNested') : 0));
    }
    hasOffset(type) {
        return typesWithin(this.program, type).some(isDynamic);
    }
    price(item) {
        return PRICES[item][this.generator];
    }
}
/** Whether a parameter is cheaper in calldata, where it is now decoded into memory or else copied there by callers. */
export function gainOf(program, parameter, isDecoded, moved) {
    const type = typeOfVariable(program, parameter);
    const verdicts = new Map();
    return ({ version, optimizer, viaIR }) => {
        const isV2 = hasCoderV2(program, parameter, isAtLeast(version, '0.8.0'));
        const generator = !isV2 && !viaIR ? 'coderV1' : !optimizer ? 'plain' : viaIR ? 'viaIR' : 'optimized';
        if (!verdicts.has(generator)) {
            const estimate = new Estimate(program, generator, moved);
            const pays = (isDecoded ? estimate.decoding(type) : estimate.copying(type)) > estimate.uses(parameter);
            verdicts.set(generator, pays ? 'saves' : { costs: 'it is read or copied too often to be cheaper in calldata' });
        }
        return verdicts.get(generator);
    };
}
