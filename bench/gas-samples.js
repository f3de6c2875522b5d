// The samples that `npm run gas` measures. bench/gas/<id>.<shape>.sol holds a contract `Sample`, and may have comments:
//   // call: sum(uint256[]) [[1, 2, 3]]     the call to measure, with JSON arguments; by default, run()
//   // worst: [0] or [1]                    other arguments, for the calls that may gain least
//   // compilers: 0.6.12 0.7.6              older versions to measure as well
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fix } from '#src/index.js';
import { Versions } from '#src/project/versions.js';
import { SourceFile } from '#src/syntax/source-file.js';

const FOLDER = new URL('gas/', import.meta.url);
const NEWEST = createRequire(import.meta.url)('solc/package.json').version;

export const samples = readdirSync(FOLDER).map((name) => {
  const [id, shape] = name.split('.');
  const text = readFileSync(new URL(name, FOLDER), 'utf8');
  const [, signature = 'run()', values] = /^\/\/ call: (\S+) *(.*)$/m.exec(text) ?? [];
  const worst = /^\/\/ worst: (.+)$/m.exec(text)?.[1];
  const older = /^\/\/ compilers: (.+)$/m.exec(text)?.[1].split(' ') ?? [];
  const allowed = Versions.matching(new SourceFile(name, text).versionPragmas[0].value);
  const compilers = [...older, '0.8.4', '0.8.19', NEWEST]
    .filter((version) => allowed.has(version))
    .flatMap((version) => [
      { label: `${version}, no optimizer`, version, optimizer: false, runs: 200, viaIR: false },
      { label: version, version, optimizer: true, runs: 200, viaIR: false },
      ...(version === NEWEST
        ? [{ label: `${version}, via-IR`, version, optimizer: true, runs: 200, viaIR: true }]
        : []),
    ]);
  return {
    id,
    shape,
    text,
    signature,
    values: JSON.parse(values || '[]'),
    worst: worst?.split(' or ').map((json) => JSON.parse(json)),
    compilers,
    isNewest: (v) => v === NEWEST,
  };
});

export function figuresFile(id) {
  return new URL(`../transforms/gas/${id}.json`, import.meta.url);
}

/** A sample's rewrite for a compiler, and whether solfix makes it unasked. `digest` tells when a figure is stale. */
export async function rewriteOf({ id, text }, { version, optimizer, viaIR }) {
  const cwd = mkdtempSync(join(tmpdir(), 'solfix-gas-'));
  try {
    writeFileSync(join(cwd, 'Sample.sol'), text);
    const options = {
      cwd,
      cache: false,
      only: [id],
      format: 'none',
      solc: version,
      optimizerRuns: optimizer ? 200 : 'off',
      viaIR,
    };
    const [unasked] = (await fix(options)).changes;
    const after = (unasked ?? (await fix({ ...options, ignoreGain: true })).changes[0])?.after;
    const digest = createHash('sha256').update(`${text}${after}`).digest('hex').slice(0, 8);
    return { after, digest, isApplied: unasked !== undefined };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
