// What compiling hands to executing.
import type { JsonFragment } from 'ethers';
import type { Compiler } from '../analysis/semantics/compilers.js';

/** Byte offsets into bytecode, as solc gives them. */
export interface CodeRange {
  readonly start: number;
  readonly length: number;
}

export interface Bytecode {
  /** Hex without `0x`, with placeholders where libraries are to be linked. Empty for what cannot be deployed. */
  readonly object: string;
  readonly sourceMap: string;
  /** By the `id` of the library. */
  readonly links: Readonly<Record<string, readonly CodeRange[]>>;
}

export interface CompiledContract {
  /** `file:name`, the same before and after. */
  readonly id: string;
  /** As reports name it. */
  readonly file: string;
  readonly name: string;
  readonly abi: readonly JsonFragment[];
  readonly creation: Bytecode;
  readonly runtime: Bytecode;
  readonly storageLayout?: StorageLayout | undefined;
}

/** solc's `storageLayout`, which it has from 0.5.13. */
export interface StorageLayout {
  readonly storage: readonly StorageEntry[];
  readonly types: Readonly<Record<string, StorageType>> | null;
}

export interface StorageEntry {
  readonly label: string;
  readonly slot: string;
  readonly offset: number;
  readonly type: string;
}

export interface StorageType {
  readonly label: string;
  readonly encoding: string;
  readonly numberOfBytes: string;
  readonly key?: string;
  readonly value?: string;
  readonly base?: string;
  readonly members?: readonly StorageEntry[];
}

export interface CompiledSource {
  /** Absolute. */
  readonly path: string;
  readonly file: string;
  /** Exactly what solc was given. Source maps count its UTF-8 bytes; everything else in solfix counts UTF-16 units. */
  readonly text: string;
}

/** The output of one run of solc. */
export interface Compilation {
  readonly compiler: Compiler;
  readonly contracts: readonly CompiledContract[];
  /** By the index that source maps use. */
  readonly sources: readonly CompiledSource[];
}
