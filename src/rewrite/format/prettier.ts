import type { Options } from 'prettier';
import type { Style } from './style.js';

/**
 * Formats Solidity, or gives undefined if prettier cannot. Left to itself it would guess the newest compiler that the
 * pragma allows, and parenthesise `a ** b ** c` by that guess.
 */
export async function runPrettier(
  text: string,
  options: Style['options'],
  compiler: string,
): Promise<string | undefined> {
  const [{ format }, plugin] = await Promise.all([import('prettier/standalone'), import('prettier-plugin-solidity')]);
  const all: Options = { ...options, compiler, parser: 'slang', plugins: [plugin.default] };
  try {
    return await format(text, all);
  } catch {
    return undefined;
  }
}
