import { createRequire } from 'node:module';
import type * as Babel from '@babel/parser';
import type { Program } from '@babel/types';

const require = createRequire(import.meta.url);

export const JAVASCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/** Parses JavaScript or TypeScript, which solfix never runs. Undefined if the syntax is beyond recovery. */
export function parseJavaScript(text: string, path: string): Program | undefined {
  const { parse } = require('@babel/parser') as typeof Babel;
  const plugins: Babel.ParserPlugin[] = /\.[cm]?ts$/.test(path) ? ['typescript'] : ['typescript', 'jsx'];
  try {
    return parse(text, { sourceType: 'unambiguous', errorRecovery: true, plugins: [...plugins, 'decorators'] }).program;
  } catch {
    return undefined;
  }
}
