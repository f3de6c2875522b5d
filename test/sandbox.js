// Projects in temporary folders, and the built command line to run in them with a home and a cache of their own.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from '@jest/globals';
import { faultsAgainstSchema } from './schema.js';

const CLI = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const folders = [];

afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function solidity(body, pragma = '^0.8.4') {
  return `// SPDX-License-Identifier: MIT\npragma solidity ${pragma};\n\n${body}\n`;
}

export class Sandbox {
  constructor(files = {}) {
    const top = realpathSync(mkdtempSync(join(tmpdir(), 'solfix-verify-')));
    folders.push(top);
    this.root = join(top, 'project');
    this.home = join(top, 'home');
    this.cache = join(top, 'cache');
    for (const folder of [this.root, this.home]) mkdirSync(folder);
    this.write(files);
  }

  write(files, mode) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, name)), { recursive: true });
      writeFileSync(join(this.root, name), content, { mode });
    }
    return this;
  }

  read(name) {
    return readFileSync(join(this.root, name), 'utf8');
  }

  git(...args) {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
    execFileSync('git', [...identity, ...args], { cwd: this.root, env: this.env(), stdio: 'pipe' });
  }

  commit() {
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'base']]) this.git(...args);
    return this;
  }

  env(more) {
    return { PATH: process.env.PATH, HOME: this.home, SOLFIX_CACHE_DIR: this.cache, ...more };
  }

  solfix(args, env) {
    return this.node([CLI, ...args], env);
  }

  /** Resolves when the script ends, and carries its process as `child`. */
  node(args, env) {
    let child;
    const done = new Promise((resolve) => {
      const options = { cwd: this.root, env: this.env(env), maxBuffer: 1 << 26 };
      child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
        resolve({ status: child.exitCode, signal: child.signalCode, stdout, stderr }),
      );
    });
    return Object.assign(done, { child });
  }

  /** Each report that a test asks for is held to the published schema. */
  async report(args, env) {
    const { stdout, ...rest } = await this.solfix([...args, '--report', 'json'], env);
    if (!stdout) throw new Error(rest.stderr);
    const report = JSON.parse(stdout);
    expect(faultsAgainstSchema(report)).toEqual([]);
    return { ...report, ...rest };
  }
}
