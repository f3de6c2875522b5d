import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { guarded } from '#src/rewrite/plugins/guard.js';
import { rewrite } from '#src/rewrite/rewrite.js';
import * as toolkit from '#src/toolkit.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'solfix-plugins-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function project(files) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function linkSolfix(folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/solfix'));
}

function node(cwd, args, env = {}) {
  const all = { ...process.env, SOLFIX_CACHE_DIR: join(scratch, 'cache'), ...env };
  return spawnSync(process.execPath, args, { cwd, env: all, encoding: 'utf8' });
}

const solfix = (cwd, ...args) => node(cwd, [join(ROOT, 'dist/src/cli/main.js'), ...args]);

describe('docs/plugins.md', () => {
  const page = readFileSync(join(ROOT, 'docs/plugins.md'), 'utf8');
  const files = Object.fromEntries([...page.matchAll(/^`(\S+)`:\n\n```\w+\n([^]*?)^```/gm)].map((m) => m.slice(1)));
  const sources = Object.fromEntries(Object.entries(files).filter(([name]) => !name.startsWith('fixtures/')));

  test('the command prints what the page shows, in a project without solfix', () => {
    const [, command, output] = /^```console\n\$ solfix (.*)\n([^]*?)^```/m.exec(page);
    const { stdout, stderr, status } = solfix(project(sources), ...command.split(' '));
    expect({ stdout: stdout.replace(/ +$/gm, ''), stderr, status }).toEqual({ stdout: output, stderr: '', status: 0 });
  });

  test('the configuration loads it, from any folder and only once', () => {
    const cwd = join(project({ ...sources, 'solfix.config.json': /^```json\n(.*)/m.exec(page)[1] }), 'src');
    linkSolfix(dirname(cwd));
    expect(solfix(cwd, 'list', '--plugin', '../hash-directly.mjs').stdout).toMatch(/^hash-directly +on +none/m);
  });

  test('its test passes', () => {
    const cwd = project(files);
    linkSolfix(cwd);
    const { stdout, status } = node(cwd, ['--test', '--test-reporter=tap'], { UPDATE_FIXTURES: '1' });
    expect({ stdout, status }).toEqual({ stdout: expect.stringContaining('# pass 1'), status: 0 });
    const output = readFileSync(join(cwd, 'fixtures/hash-directly/types.output.sol'), 'utf8');
    expect(output.match(/keccak256\(.*\)/g)).toEqual([
      'keccak256(data)',
      'keccak256(bytes(text))',
      'keccak256(abi.encodePacked(number))',
      'keccak256(abi.encodePacked(SALT))',
    ]);
  });
});

const counter = (name) => `pragma solidity ^0.8.4;

contract ${name} {
    uint256 n;

    function step() external {
        n++;
    }
}
`;
const plugin = (run, id = 'mine') => ({ id, effect: 'none', summary: 'A test.', run });
const stepIn = (file) => file.find('UnaryOperation')[0];
const rewriting = (file, edit) => [toolkit.fix(stepIn(file), 'change it', edit(stepIn(file)))];

describe('a plug-in that cannot be loaded stops the run', () => {
  const exporting = (id) => `export default { id: '${id}', effect: 'none', summary: '', *run() {} };`;

  test.each([
    ['is missing', undefined, 'no such file'],
    ['has a syntax error', 'export default {', 'Unexpected end of input'],
    ['throws', 'throw new Error("no licence");', 'no licence'],
    ['exports nothing', 'export const other = 1;', 'its default export must be a transform'],
    ['exports a bad transform', 'export default { id: "mine" };', 'transform "mine": effect must be one of'],
    ['takes a built-in id', exporting('pre-increment'), 'the id "pre-increment" is taken by solfix itself'],
    ['takes a group’s name', exporting('micro'), 'the id "micro" is taken'],
  ])('it %s', async (_, source, cause) => {
    const cwd = project({ 'A.sol': counter('A'), ...(source && { 'mine.mjs': source }) });
    // Jest allows no module hook, which solfix needs only where it is not installed.
    linkSolfix(cwd);
    const message = expect.stringContaining(`cannot load plug-in mine.mjs: ${cause}`);
    await expect(fix({ cwd, write: true, plugins: ['mine.mjs'] })).rejects.toMatchObject({
      name: 'UsageError',
      message,
    });
    expect(readFileSync(join(cwd, 'A.sol'), 'utf8')).toBe(counter('A'));
  });

  test('the configuration’s entry is pointed at', async () => {
    const cwd = project({ 'A.sol': counter('A'), 'solfix.config.json': '{\n"plugins": ["gone.mjs"] }' });
    await expect(fix({ cwd })).rejects.toThrow('solfix.config.json:2:13: cannot load plug-in gone.mjs: no such file');
  });

  test('two plug-ins share an id', async () => {
    const plugins = [plugin(() => []), plugin(() => [])];
    await expect(fix({ cwd: project({ 'A.sol': counter('A') }), plugins })).rejects.toThrow('"mine" is taken');
  });
});

describe('a plug-in that fails on a file is named, and the other fixes are made', () => {
  let stale;
  test.each([
    ['throws', () => JSON.parse('{'), 'JSON'],
    ['returns nothing', () => undefined, 'must be a generator'],
    ['is async', () => Promise.reject(new Error('late')), 'not be async'],
    ['yields a number', () => [42], 'it yielded 42'],
    ['gives no node', () => [toolkit.skip(null, 'why')], 'must be a node'],
    ['gives no message', (file) => [toolkit.skip(file.unit)], 'must be a message'],
    ['gives no edit', (file) => rewriting(file, () => []), 'at least one edit'],
    ['edits past the end', (file) => rewriting(file, () => toolkit.insert(file, 1e6, 'x')), 'must lie within'],
    ['puts in a number', (file) => rewriting(file, (step) => toolkit.replace(step, 1)), 'code must be text'],
    ['changes nothing', (file) => rewriting(file, (step) => toolkit.replace(step, step)), 'changes nothing'],
    ['breaks the syntax', (file) => rewriting(file, (step) => toolkit.replace(step, 'n +* (')), 'does not parse'],
    ['keeps a node of an earlier pass', (file) => [toolkit.skip((stale ??= stepIn(file)), 'why')], 'this call of run'],
    [
      'undoes a built-in fix',
      (file) => (stepIn(file).isPrefix ? rewriting(file, (step) => toolkit.replace(step, 'n++')) : []),
      'never runs out of fixes',
    ],
    [
      'never ends',
      function* (file) {
        for (;;) yield toolkit.skip(file.unit, 'again');
      },
      'never stops yielding',
    ],
  ])('it %s', async (_, run, cause) => {
    const cwd = project({ 'A.sol': counter('A') });
    const options = { cwd, only: ['pre-increment', 'mine'], format: 'none', write: true, verify: false };
    const { errors } = await fix({ ...options, plugins: [plugin(run)] });
    expect(errors).toMatchObject([{ file: 'A.sol', message: expect.stringMatching(`^mine failed .*${cause}`) }]);
    expect(readFileSync(join(cwd, 'A.sol'), 'utf8')).toBe(counter('A').replace('n++', '++n'));
  });

  test('one that loops without yielding is stopped at the time limit, and the others still run', async () => {
    const { project: read, rewriting: options } = await prepare({ cwd: project({ 'A.sol': counter('A') }) });
    const spin = () => {
      for (;;);
    };
    const transforms = [...options.transforms, guarded(plugin(spin), 'a plug-in', 0.05)];
    const { errors, fixes } = await rewrite(read, { ...options, transforms, format: 'none' });
    expect(errors).toMatchObject([{ message: expect.stringMatching(/^mine failed .*limit of 0.05 s \(a plug-in\)$/) }]);
    expect(fixes).toMatchObject([{ transform: 'pre-increment' }]);
  });

  test('one that fails everywhere is given up on, with the line that threw', () => {
    const names = ['A', 'B', 'C', 'D', 'E'];
    const cwd = project({
      ...Object.fromEntries(names.map((name) => [`${name}.sol`, counter(name)])),
      'mine.mjs': `export default { id: 'mine', effect: 'none', summary: '',\nrun(file) { return file.nothing.here; } };`,
    });
    const { stdout, status } = solfix(cwd, '--plugin', 'mine.mjs', '--report', 'json', '--format', 'none');
    const { errors, fixes } = JSON.parse(stdout);
    expect(errors.map(({ file }) => file)).toEqual(['A.sol', 'B.sol', 'C.sol']);
    expect(errors[2].message).toMatch(/left out of the whole run: .* \(plug-in mine.mjs, at mine.mjs:2\)$/);
    expect({ fixes: fixes.length, status }).toEqual({ fixes: 5, status: 2 });
  });
});

test('a plug-in’s fix is formatted, and obeys suppression comments', async () => {
  const cwd = project({
    'A.sol': counter('A'),
    'B.sol': counter('B').replace('n++;', 'n++; // solfix-disable-line mine'),
  });
  const mine = plugin((file) => (stepIn(file) ? rewriting(file, (step) => toolkit.replace(step, 'n=n+1')) : []));
  const { changes, skipped, warnings } = await fix({ cwd, only: ['mine'], plugins: [mine] });
  expect(changes).toMatchObject([{ file: 'A.sol', after: counter('A').replace('n++', 'n = n + 1') }]);
  expect(skipped).toMatchObject([{ file: 'B.sol', reason: 'suppressed' }]);
  expect(warnings).toEqual([]);
});

test('a plug-in’s fixes are verified: one that does not compile and one that behaves differently are dropped', async () => {
  const source = counter('A').replace('uint256 n;', 'uint256 public n;');
  const outcomeOf = async (replacement, verify) => {
    const cwd = project({ 'A.sol': source });
    const mine = plugin((file) => (stepIn(file) ? rewriting(file, (step) => toolkit.replace(step, replacement)) : []));
    const options = { cwd, only: ['mine'], plugins: [mine], format: 'none', write: true, verify, cache: false };
    const { skipped } = await fix(options);
    expect(readFileSync(join(cwd, 'A.sol'), 'utf8')).toBe(source);
    return skipped.map(({ reason, message }) => `${reason}: ${message}`).join();
  };
  expect(await outcomeOf('m += 1')).toMatch(/^failed-verification: .*Undeclared identifier/);
  expect(await outcomeOf('n += 2', true)).toMatch(/^failed-verification: .*behaves differently/);
});

test('an untrusted project’s plug-ins never run', async () => {
  const cwd = project({
    'A.sol': counter('A'),
    'solfix.config.json': '{ "plugins": ["mine.mjs"], "only": ["mine", "pre-increment"] }',
    'mine.mjs': `import { writeFileSync } from 'node:fs'; writeFileSync(new URL('ran', import.meta.url), '');`,
  });
  const options = { cwd, untrusted: true, format: 'none' };
  expect((await fix(options)).fixes).toMatchObject([{ transform: 'pre-increment' }]);
  await expect(fix({ ...options, plugins: ['mine.mjs'] })).rejects.toThrow('loads no plug-ins');
  expect(existsSync(join(cwd, 'ran'))).toBe(false);
});
