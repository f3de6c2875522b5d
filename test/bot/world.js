// A bare remote, a stand-in GitHub for it, a colleague's clone and the checkout that the bot runs in.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, afterEach, expect } from '@jest/globals';
import { REPOSITORY } from './forge.js';
import { StandIn, TOKEN } from './stand-in.js';

export const PACKAGE = fileURLToPath(new URL('../..', import.meta.url));
export const BRANCH = 'solfix/gas';
// Named, so that a new transform changes no count here.
export const TRANSFORMS = 'pre-increment,remove-default-init,cache-array-length,custom-errors';

const shared = realpathSync(mkdtempSync(join(tmpdir(), 'solfix-bot-')));
const worlds = [];
// Loading solc is half of a run's time, so all test files share its results.
const compiled = join(PACKAGE, 'dist/.bot-test-cache');
for (const folder of [compiled, join(shared, 'cache')]) mkdirSync(folder, { recursive: true });
symlinkSync(compiled, join(shared, 'cache/solc'));

afterEach(() => {
  const ended = worlds.splice(0);
  for (const { github } of ended) github.stop();
  expect(ended.flatMap(({ github }) => github.violations)).toEqual([]);
});
afterAll(() => rmSync(shared, { recursive: true, force: true }));

export function solidity(body) {
  return `// SPDX-License-Identifier: MIT\npragma solidity ^0.8.4;\n\n${body}\n`;
}

/** One fix, in code that cannot be deployed: the cheapest run there is. */
export function tally(name = 'Tally') {
  return solidity(`abstract contract ${name} {
    uint256 internal total;

    function _add() internal {
        total++;
    }
}`);
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content === null) rmSync(path);
    else writeFileSync(path, content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
  }
}

export function run(program, args, options) {
  return new Promise((resolve) => {
    const child = execFile(program, args, { ...options, maxBuffer: 1 << 26 }, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}

export class World {
  /** The checkout is as a workflow has it: shallow and detached, with no git identity. */
  static async with(files = { 'src/Tally.sol': tally() }) {
    const world = new World();
    world.git(world.folder, 'init', '--bare', '--initial-branch=main', '--template=', world.bare);
    world.git(world.folder, 'clone', '--template=', world.bare, world.colleague);
    world.git(world.colleague, 'commit', '--allow-empty', '-m', 'Start');
    world.commit(files);
    world.git(world.folder, 'clone', '--depth=1', '--template=', pathToFileURL(world.bare).href, world.checkout);
    world.git(world.checkout, 'checkout', '--detach');
    world.github = await new StandIn(world.bare, world.baseEnv).start();
    worlds.push(world);
    return world;
  }

  folder = mkdtempSync(join(shared, 'world-'));
  bare = join(this.folder, 'remote.git');
  colleague = join(this.folder, 'colleague');
  checkout = join(this.folder, 'checkout');
  cache = join(shared, 'cache');
  baseEnv = { PATH: process.env.PATH, HOME: this.folder, GIT_CONFIG_NOSYSTEM: '1', npm_config_offline: 'true' };

  git(cwd, ...args) {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'maintenance.auto=false'];
    return execFileSync('git', [...identity, ...args], { cwd, env: this.baseEnv, stdio: 'pipe', encoding: 'utf8' });
  }

  /** A colleague pushes a commit to a ref, on top of `from`. */
  commit(files, ref = 'refs/heads/main', from = ref) {
    const parent = this.github?.git('rev-parse', from).trim();
    if (parent) this.git(this.colleague, 'fetch', 'origin', parent);
    if (parent) this.git(this.colleague, 'checkout', '--detach', parent);
    writeFiles(this.colleague, files);
    this.git(this.colleague, 'add', '--all');
    this.git(this.colleague, 'commit', '-m', 'Change');
    this.git(this.colleague, 'push', '--force', 'origin', `HEAD:${ref}`);
    return this.git(this.colleague, 'rev-parse', 'HEAD').trim();
  }

  /** A pull request from a fork, whose commits the repository has only under refs/pull. */
  propose(files) {
    const sha = this.commit(files, `refs/pull/${this.github.pulls.length + 1}/head`, 'main');
    return this.github.add({ head: 'feature', isFork: true, sha });
  }

  show(ref, name) {
    return this.github.git('show', `${ref}:${name}`);
  }

  /** The API is always the stand-in's, whatever a test passes. */
  env(more) {
    const github = { GITHUB_TOKEN: TOKEN, GITHUB_REPOSITORY: REPOSITORY, SOLFIX_CACHE_DIR: this.cache };
    return { ...this.baseEnv, ...github, ...more, GITHUB_API_URL: this.github.api };
  }

  async solfix(args, { env, cwd = '.' } = {}) {
    const options = { cwd: join(this.checkout, cwd), env: this.env(env) };
    const main = join(PACKAGE, 'dist/src/cli/main.js');
    const only = args.some((arg) => arg.startsWith('--only')) ? [] : [`--only=${TRANSFORMS}`];
    const result = await run(process.execPath, [main, ...args, ...only], options);
    expect(result.stdout + result.stderr).not.toContain(TOKEN);
    return result;
  }

  /** Runs a command that must succeed, and gives its JSON report. */
  async bot(args, options) {
    const { status, stdout, stderr } = await this.solfix([...args, '--report', 'json'], options);
    if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
    return { ...JSON.parse(stdout), stderr };
  }

  /** Formatting is left out where it is not the subject, since prettier takes as long to load as the rest to run. */
  pr(...args) {
    return this.bot(['pr', '--format=none', ...args]);
  }
}
