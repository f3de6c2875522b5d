/** How a build runs solc. */
export interface CompilerSettings {
  /** Undefined where the build does not pin one. */
  readonly version: string | undefined;
  readonly optimizer: boolean;
  readonly runs: number;
  readonly viaIR: boolean;
  readonly evmVersion?: string | undefined;
  /** These four go by solc's own names, and take its values. */
  readonly optimizerDetails?: Settings | undefined;
  readonly bytecodeHash?: string | undefined;
  readonly appendCBOR?: boolean | undefined;
  readonly revertStrings?: string | undefined;
}

export const SOLC_DEFAULTS: CompilerSettings = { version: undefined, optimizer: false, runs: 200, viaIR: false };

/** solc's `context:prefix=target`. Context and target are absolute, and keep any trailing slash. */
export interface Remapping {
  readonly context: string;
  readonly prefix: string;
  readonly target: string;
}

/** Foundry's `compilation_restrictions`, and the `additional_compiler_profiles` that they choose from. */
export interface Restrictions {
  readonly rules: readonly Settings[];
  readonly profiles: readonly Settings[];
}

/** One way to compile a project. */
export interface Profile {
  /** A file is built by the newest of these that it allows. */
  readonly compilers: readonly CompilerSettings[];
  /** Settings for single files, by path. */
  readonly overrides: ReadonlyMap<string, CompilerSettings>;
  readonly restrictions?: Restrictions | undefined;
  /** Foundry's `skip`: the files that it leaves out of the build. */
  readonly skip?: readonly string[] | undefined;
}

export interface NamedProfile extends Profile {
  /** As it stands in a sentence, such as `the profile "lite"`. */
  readonly name: string;
}

/** Settings that a script works out when it runs, so that solfix had to guess them. */
export interface Guess {
  readonly config: string;
  readonly settings: readonly ('version' | 'optimizer' | 'viaIR')[];
}

/**
 * What one folder's Foundry, Hardhat or Truffle configuration says. All paths are absolute. Its own compiler settings
 * are those of the profile in use, by which gas is judged.
 */
export interface Build extends Profile {
  readonly tool: 'foundry' | 'hardhat' | 'truffle' | 'none';
  readonly root: string;
  readonly sourceFolders: readonly string[];
  readonly testFolders: readonly string[];
  readonly libraryFolders: readonly string[];
  readonly outputFolders: readonly string[];
  /** Where else an import is looked for. */
  readonly includeFolders?: readonly string[] | undefined;
  readonly remappings: readonly Remapping[];
  /** Hardhat 3 reads a remappings.txt in any folder, for the files under it, and follows a package's `exports`. */
  readonly resolvesAsHardhat3?: boolean | undefined;
  /** Of a second tool in the same folder, which may find an import that this one does not. */
  readonly beside?: Build | undefined;
  /** The project's other ways to compile, which must still work after a fix. */
  readonly otherProfiles: readonly NamedProfile[];
  /** Versions pinned by other profiles or tools, which a raised pragma must still admit. */
  readonly otherVersions: readonly string[];
  /** The configuration file, if it names a compiler in a way that only running it would reveal. */
  readonly opaqueConfig?: string | undefined;
  readonly guess?: Guess | undefined;
  /** Foundry's `[fmt]` table. */
  readonly fmt?: Settings | undefined;
}

export const TOOL_NAMES = { foundry: 'Foundry', hardhat: 'Hardhat', truffle: 'Truffle', none: 'plain' } as const;

/** A table from a configuration file, not yet checked. */
export type Settings = Readonly<Record<string, unknown>>;

export function asSettings(value: unknown): Settings {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Settings) : {};
}

/** A setting that holds a string or a list of them. */
export function asStrings(value: unknown, fallback: string[] = []): string[] {
  const strings = [value].flat().filter((item) => typeof item === 'string');
  return strings.length > 0 || Array.isArray(value) ? strings : fallback;
}
