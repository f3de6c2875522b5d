// The real forge from npm, which is given solc-js in place of a native compiler.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { solcPackage } from '#src/verify/compile/index.js';

export const FORGE = fileURLToPath(new URL('../../node_modules/@foundry-rs/forge/bin.mjs', import.meta.url));

/** Writes an executable that answers as solc 0.8.19 does, and gives its path. */
export function solcShim(box) {
  const script = `#!${process.execPath}
if (process.argv.includes('--version')) console.log('Version: 0.8.19+commit.7dd6d404.Linux.g++');
else {
  const input = require('fs').readFileSync(0, 'utf8');
  console.log(require(${JSON.stringify(solcPackage('solc-0.8.19'))}).compile(input));
}
`;
  box.write({ '../solc.cjs': script }, 0o755);
  return join(box.root, '../solc.cjs');
}
