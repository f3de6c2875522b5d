import type { CompilerFlags } from '../project/compiler-flags.js';
import type { FormatMode } from '../rewrite/format/index.js';
import type { Plugin } from '../rewrite/plugins/load.js';
import type { Selectors } from '../rewrite/selection.js';

/** The options of `fix()`. Each matches the command-line flag of the same name. */
export interface FixOptions extends Selectors, CompilerFlags {
  /** What paths, and the names in the diff, are relative to. By default, the working directory. */
  readonly cwd?: string | undefined;
  /** Files, folders or globs. By default, the sources under `cwd`. */
  readonly paths?: readonly string[] | undefined;
  /** Whether to change the files. By default nothing is written. */
  readonly write?: boolean | undefined;
  /** Source to fix in place of the file at `path`, which need not exist and is never written. */
  readonly stdin?: { readonly path: string; readonly content: string | Uint8Array } | undefined;
  readonly ignoreGain?: boolean | undefined;
  readonly format?: FormatMode | undefined;
  /** A git ref: only lines changed since then are fixed. */
  readonly since?: string | undefined;
  /** The path of a configuration file. */
  readonly config?: string | undefined;
  /** Further transforms, or the paths of modules that export them, beside those of the configuration. */
  readonly plugins?: readonly Plugin[] | undefined;
  /** True executes and measures both versions as well. False skips even the compile check that comes before writing. */
  readonly verify?: boolean | undefined;
  /** With `verify`: a shell command, run in `cwd`, that must pass on the result. */
  readonly testCommand?: string | undefined;
  /** With `verify`: picks the calls that are sent. */
  readonly seed?: number | undefined;
  /** Never install a compiler. */
  readonly offline?: boolean | undefined;
  /** False is `--no-cache`. */
  readonly cache?: boolean | undefined;
  /** The checkout may be a stranger's: no compiler or plug-in that it holds or names is run. It has no flag. */
  readonly untrusted?: boolean | undefined;
  /** Told what is being worked on. The run waits for a promise. */
  readonly onProgress?: ((activity: string) => void | Promise<void>) | undefined;
}

/** The options of `verify()`. `enable` and `skip` name the effects that the edits may and may not have. */
export interface VerifyOptions extends Omit<
  FixOptions,
  'write' | 'stdin' | 'only' | 'ignoreGain' | 'format' | 'since' | 'verify'
> {
  /** The git ref to compare with. By default, `HEAD`. */
  readonly base?: string | undefined;
}
