// Hands each rewrite in fixtures/wrong to the verifier of `solfix verify`, and prints what catches it.
// Usage: node bench/wrong-rewrites.js [--seed N] [--json] [part of a name]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { verify } from '#src/pipeline/verify.js';
import { solcPackage } from '#src/verify/compile/index.js';

const FOLDER = fileURLToPath(new URL('../fixtures/wrong', import.meta.url));
const HEAD = '// SPDX-License-Identifier: MIT\npragma solidity >=0.4.0;\n';
const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];

/** The README in the folder describes the format. */
function casesIn(file) {
  const [, ...cases] = readFileSync(join(FOLDER, file), 'utf8').split(/^# /m);
  return cases.map((source) => {
    const [, title, flags, body] = /^(.+?)((?: --.+)?)\n([^]*)$/.exec(source);
    const args = flags.split(' ').filter(Boolean);
    const { values } = parseArgs({ args, options: { solc: text, enable: text, 'via-ir': flag } });
    return { name: `${file.replace('.txt', '')}: ${title}`, flags: values, body };
  });
}

/** `side` is `$1` for the original and `$2` for the rewrite. */
function save(folder, body, side) {
  const whole = /^contract /m.test(body) ? body : `contract C {\n${body}}\n`;
  for (const part of `Case.sol\n${whole}`.replace(/«([^→]*)→([^»]*)»/g, side).split(/^\/\/ file: /m)) {
    const [, name, source] = /^(.+)\n([^]*)$/.exec(part);
    writeFileSync(join(folder, name), HEAD + source);
  }
}

/** One repository, with a project for each case. */
function commitOriginals(root, cases) {
  for (const [index, { body }] of cases.entries()) {
    const folder = join(root, String(index));
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    save(folder, body, '$1');
  }
  const identity = ['-c', 'user.name=solfix', '-c', 'user.email=solfix@example.invalid'];
  for (const command of ['init --quiet', 'add .', 'commit --quiet --no-gpg-sign --message originals']) {
    execFileSync('git', [...identity, ...command.split(' ')], { cwd: root });
  }
}

async function verdictOn({ name, flags, body }, cwd, seed) {
  save(cwd, body, '$2');
  const { verification } = await verify({
    cwd,
    seed,
    cache: false,
    offline: true,
    solc: flags.solc && solcPackage(`solc-${flags.solc}`),
    viaIR: flags['via-ir'],
    enable: flags.enable?.split(','),
  });
  const { unchecked, failures, differences } = verification;
  if (unchecked.length > 0) throw new Error(`${name}: ${unchecked[0].reason}`);
  const [finding] = [...failures, ...differences];
  if (!finding) return { name, by: 'nothing' };
  return { name, by: finding.steps?.length ? 'executing' : 'compiling', message: finding.message };
}

const { values, positionals } = parseArgs({ options: { seed: text, json: flag }, allowPositionals: true });
const cases = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.txt'))
  .flatMap(casesIn)
  .filter(({ name }) => name.includes(positionals[0] ?? ''))
  // Each compiler is loaded once.
  .sort((a, b) => (a.flags.solc ?? '').localeCompare(b.flags.solc ?? ''));
const root = mkdtempSync(join(tmpdir(), 'solfix-wrong-'));
const verdicts = [];
try {
  commitOriginals(root, cases);
  for (const [index, each] of cases.entries()) {
    const verdict = await verdictOn(each, join(root, String(index)), Number(values.seed ?? 1));
    verdicts.push(verdict);
    if (!values.json)
      console.log(
        `${verdict.by.padEnd(9)}  ${verdict.name}${verdict.message ? `\n           ${verdict.message}` : ''}`,
      );
  }
} finally {
  rmSync(root, { recursive: true, force: true });
}
const count = (by) => verdicts.filter((verdict) => verdict.by === by).length;
const total = `${cases.length - count('nothing')} of ${cases.length} caught: ${count('compiling')} by compiling, ${count('executing')} by executing`;
console.log(values.json ? JSON.stringify(verdicts) : total);
