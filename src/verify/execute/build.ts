// One version of the project, ready to run: linked code, and a way to know that code again on the chain.
import type { Bytecode, Compilation, CompiledContract } from '../compilation.js';
import { entriesOf, entryOf, type Entry } from './abi.js';
import { literalsOf, type Literals } from './literals.js';

/** The creation or runtime code of a contract. */
export interface Program {
  readonly contract: CompiledContract;
  readonly bytecode: Bytecode;
  /** Bits for each program counter. */
  readonly marks: Uint8Array;
}

/** It has not run yet. */
export const UNSEEN = 1;
/** It comes from a changed line. */
export const CHANGED = 2;
/** It comes from a function with a changed line that has not run yet. */
export const NEAR = 4;

const BUILT_IN_ERRORS = Object.entries({ Error: 'string', Panic: 'uint256' }).flatMap(
  ([name, type]) => entryOf({ type: 'error', name, inputs: [{ type }] }) ?? [],
);

export class Build {
  readonly contracts: ReadonlyMap<string, CompiledContract>;
  readonly literals: Literals;
  private readonly strings: ReadonlySet<string>;
  private readonly entries = new Map<CompiledContract, Entry[]>();
  private readonly programs = new Map<Bytecode, Program>();
  private readonly linked = new Map<CompiledContract, string>();
  private bySelector?: Map<string, Entry>;

  /** `libraries` has the address of each library, by its id. */
  constructor(
    readonly compilation: Compilation,
    readonly libraries: ReadonlyMap<string, bigint>,
  ) {
    this.contracts = new Map(compilation.contracts.map((contract) => [contract.id, contract]));
    this.literals = literalsOf(compilation.sources);
    this.strings = new Set(this.literals.strings);
    for (const contract of compilation.contracts) {
      if (contract.creation.object) this.linked.set(contract, link(contract.creation, libraries));
    }
  }

  /** Whether the sources hold this string as a literal. */
  spells(hex: string): boolean {
    return this.strings.has(hex);
  }

  entriesOf(id: string): readonly Entry[] {
    const contract = this.contracts.get(id);
    if (!contract) return [];
    const entries = this.entries.get(contract) ?? entriesOf(contract.abi);
    this.entries.set(contract, entries);
    return entries;
  }

  /** The function, error or event that any contract or interface declares with this selector. */
  lookUp(kind: 'function' | 'error' | 'event', selector: string): Entry | undefined {
    this.bySelector ??= new Map(
      [...[...this.contracts.keys()].flatMap((id) => this.entriesOf(id)), ...BUILT_IN_ERRORS]
        // Of two declarations, the one that returns more satisfies the callers of both.
        .sort((a, b) => a.outputs.length - b.outputs.length)
        .map((entry) => [entry.kind + entry.selector, entry]),
    );
    return this.bySelector.get(kind + selector);
  }

  programOf(contract: CompiledContract, part: 'creation' | 'runtime'): Program {
    const bytecode = contract[part];
    const known = this.programs.get(bytecode);
    if (known) return known;
    const program = { contract, bytecode, marks: new Uint8Array(bytecode.object.length / 2).fill(UNSEEN) };
    this.programs.set(bytecode, program);
    return program;
  }

  /** Linked, and undefined for what cannot be deployed. */
  creationCodeOf(id: string): string | undefined {
    const contract = this.contracts.get(id);
    return contract && this.linked.get(contract);
  }

  /** The contract that some init code creates, and the arguments that follow its code. */
  recognize(initCode: string): { contract: CompiledContract; args: string } | undefined {
    for (const [contract, code] of this.linked) {
      if (initCode.startsWith(code)) return { contract, args: initCode.slice(code.length) };
    }
    return undefined;
  }
}

function link({ object, links }: Bytecode, libraries: ReadonlyMap<string, bigint>): string {
  let code = object;
  for (const [id, places] of Object.entries(links)) {
    const address = (libraries.get(id) ?? 0n).toString(16).padStart(40, '0');
    for (const { start } of places) code = code.slice(0, 2 * start) + address + code.slice(2 * start + 40);
  }
  return code;
}
