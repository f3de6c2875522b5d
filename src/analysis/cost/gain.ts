import type { SourceFile } from '../../syntax/source-file.js';
import { compilersOf, settingsFor, type Compiler } from '../semantics/compilers.js';
import type { Program } from '../program/program.js';

/** What a rewrite does to gas with one compiler. Anything but a saving comes with the cause. */
export type Verdict = 'saves' | { readonly even: string } | { readonly costs: string };

/**
 * Why a rewrite does not pay in a file, or undefined if it does. Where the build pins no version, it pays if it saves
 * with some version that the pragma allows and costs with none.
 */
export function lackOfGain(
  program: Program,
  file: SourceFile,
  judge: (compiler: Compiler) => Verdict,
): string | undefined {
  const verdicts = compilersOf(program, file).map(judge);
  const causes = verdicts.filter((verdict) => verdict !== 'saves');
  const cause = causes.find((verdict) => 'costs' in verdict) ?? (verdicts.includes('saves') ? undefined : causes[0]);
  if (!cause) return undefined;
  const { version } = settingsFor(program, file);
  return ('costs' in cause ? cause.costs : cause.even) + (version ? ` (this file builds with ${version})` : '');
}
