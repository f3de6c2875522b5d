// Watches the EVM's interpreter, and speeds it up. Left alone, it awaits each instruction and analyses a contract's
// code anew for each message, and its `step` event copies all memory. Here its own handlers run in a plain loop
// between the instructions that have a variable cost.
import type { Common } from '@ethereumjs/common';
import type { getOpcodesForHF } from '@ethereumjs/evm';
import { UNSEEN } from './build.js';
import { toHex, toNumber } from './hex.js';

type Opcodes = ReturnType<typeof getOpcodesForHF>['opcodeMap'];
type Handler = Opcodes[number]['opHandler'];
export type Frame = Parameters<Handler>[0];

/** What the instructions of one transaction showed. */
export class Watch {
  steps = 0;
  /** The union of the marks of all that ran. */
  marks = 0;
  /** Instructions that ran for the first time. */
  readonly fresh: [marks: Uint8Array, pc: number][] = [];
  /** The unequal operands of the latest comparisons. */
  readonly comparisons: (readonly bigint[])[] = [];

  /** After `limit` instructions, every frame runs out of gas. */
  constructor(readonly limit: number) {}

  /** Takes back the claim that anything ran. */
  forget(): void {
    for (const [marks, pc] of this.fresh.splice(0)) marks[pc] = (marks[pc] ?? 0) | UNSEEN;
  }
}

export interface Host {
  readonly watch: Watch;
  marksOf(code: Uint8Array): Uint8Array | undefined;
}

/** Runs in place of the handler of an opcode, which it is given. */
export type Override = (frame: Frame, original: () => void | Promise<void>) => void | Promise<void>;

const [STOP, MLOAD, MSTORE, JUMPDEST, PUSH1, PUSH32] = [0x00, 0x51, 0x52, 0x5b, 0x60, 0x7f];
/** SUB, LT, GT, SLT, SGT, EQ and XOR: the optimizer tests equality with the first and the last. */
const COMPARISONS = [0x03, 0x10, 0x11, 0x12, 0x13, 0x14, 0x18];
const KEPT_COMPARISONS = 200;

/** The length of the instruction that starts with this byte. */
export function widthOf(opcode: number): number {
  return opcode >= PUSH1 && opcode <= PUSH32 ? opcode - PUSH1 + 2 : 1;
}

interface Analysis {
  readonly jumps: Uint8Array;
  readonly pushes: (bigint | undefined)[];
  readonly marks: Uint8Array;
}

function analyse(code: Uint8Array, marks: Uint8Array = new Uint8Array(code.length)): Analysis {
  const jumps = new Uint8Array(code.length);
  for (let pc = 0; pc < code.length; pc += widthOf(code[pc] ?? 0)) if (code[pc] === JUMPDEST) jumps[pc] = 1;
  return { jumps, pushes: new Array<undefined>(code.length), marks };
}

export function instrument(opcodes: Opcodes, host: Host, overrides: ReadonlyMap<string, Override>): Opcodes {
  const analyses = new WeakMap<Uint8Array, Analysis>();
  const analysisOf = ({ code }: Frame): Analysis => {
    const known = analyses.get(code);
    if (known) return known;
    const analysis = analyse(code, host.marksOf(code));
    analyses.set(code, analysis);
    return analysis;
  };
  const handlers = opcodes.map(({ opcodeInfo, opHandler }, opcode): Handler => {
    const override = overrides.get(opcodeInfo.name);
    if (override) return (frame, common) => override(frame, () => opHandler(frame, common));
    if (opcode === MLOAD) return load;
    if (opcode === MSTORE) return store;
    if (!COMPARISONS.includes(opcode)) return opHandler;
    return (frame, common) => {
      const { comparisons } = host.watch;
      const operands = frame.stack.peek(2);
      if (operands[0] !== operands[1] && comparisons.push(operands) > 2 * KEPT_COMPARISONS) {
        comparisons.splice(0, KEPT_COMPARISONS);
      }
      return opHandler(frame, common);
    };
  });
  const fees = opcodes.map(({ opcodeInfo: { fee, dynamicGas, isAsync, isInvalid } }, opcode) => {
    const isPlain = !dynamicGas && !isAsync && !isInvalid && opcode !== STOP;
    return isPlain || opcode === MLOAD || opcode === MSTORE ? fee : Infinity;
  });

  function sprint(frame: Frame, common: Common): void {
    const { watch } = host;
    const { code, stack } = frame;
    const { jumps, pushes, marks } = analysisOf(frame);
    const gas = Number(frame.gasLeft);
    const memoryEnd = (frame.memoryWordCount - 1n) * 32n;
    let spent = 0;
    frame.validJumps = jumps;
    for (; watch.steps < watch.limit; watch.steps++) {
      const pc = frame.programCounter;
      const opcode = code[pc] ?? STOP;
      const fee = fees[opcode] ?? Infinity;
      if (spent + fee > gas) break;
      if ((opcode === MLOAD || opcode === MSTORE) && (stack.peek()[0] ?? 0n) > memoryEnd) break;
      spent += fee;
      if (marks[pc]) note(watch, marks, pc);
      const width = widthOf(opcode);
      frame.opCode = opcode;
      frame.programCounter = pc + width;
      if (width > 1)
        stack.push((pushes[pc] ??= toNumber(toHex(code.subarray(pc + 1, pc + width)).padEnd(2 * width - 2, '0'))));
      else void handlers[opcode]?.(frame, common);
    }
    frame.interpreter.useGas(watch.steps < watch.limit ? BigInt(spent) : frame.gasLeft + 1n);
  }

  return opcodes.map((entry, opcode) => ({
    ...entry,
    opHandler(frame: Frame, common: Common) {
      host.watch.steps++;
      note(host.watch, analysisOf(frame).marks, frame.programCounter - 1);
      const pending = handlers[opcode]?.(frame, common);
      if (pending) return pending.then(() => sprint(frame, common));
      sprint(frame, common);
      return undefined;
    },
  }));
}

// The stock handlers convert each word to bytes through hex text.
function wordAt({ memory }: Frame, offset: bigint): DataView {
  memory.extend(Number(offset), 32);
  return new DataView(memory._store.buffer, memory._store.byteOffset + Number(offset), 32);
}

function load(frame: Frame): void {
  const view = wordAt(frame, frame.stack.pop());
  let word = 0n;
  for (let at = 0; at < 32; at += 8) word = (word << 64n) | view.getBigUint64(at);
  frame.stack.push(word);
}

function store(frame: Frame): void {
  const view = wordAt(frame, frame.stack.pop());
  for (let at = 24, rest = frame.stack.pop(); at >= 0; at -= 8, rest >>= 64n) view.setBigUint64(at, rest);
}

function note(watch: Watch, marks: Uint8Array, pc: number): void {
  const mark = marks[pc] ?? 0;
  watch.marks |= mark;
  if (!(mark & UNSEEN)) return;
  marks[pc] = mark & ~UNSEEN;
  watch.fresh.push([marks, pc]);
}
