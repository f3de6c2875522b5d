import { expect, test } from '@jest/globals';
import { fix, UsageError } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';
import { counter, FIXED, UNFIXED } from './samples.js';

const GUARDED = solidity(`contract Guarded {
    uint256 public count = 0;

    function tick(uint256 by) external {
        require(by > 1, "Guarded: too small");
        count++;
    }
}`);

const transformsIn = ({ fixes }) => fixes.map(({ transform }) => transform);

test('a dry run prints the diff, sums it up on stderr, and writes nothing', async () => {
  const project = new Sandbox({ 'A.sol': UNFIXED });
  const { status, stdout, stderr } = await project.solfix([]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^--- a\/A.sol\n\+\+\+ b\/A.sol\n[^]*\n- {8}count\+\+;\n\+ {8}\+\+count;\n/);
  expect(stderr).toMatch(/Found 1 fix in 1 file[^]*pre-increment/);
  expect(project.read('A.sol')).toBe(UNFIXED);
});

test('--check fails until --write has run', async () => {
  const project = new Sandbox({ 'A.sol': UNFIXED });
  expect(await project.solfix(['--check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^A.sol:8:9: .*\[pre-increment]\n$/),
  });
  expect(await project.solfix(['--write', '--no-verify'])).toMatchObject({ status: 0, stdout: '' });
  expect(project.read('A.sol')).toBe(FIXED);
  expect(await project.solfix(['--check'])).toMatchObject({ status: 0, stdout: '' });
});

test.each([
  ['fixed', UNFIXED, FIXED, 0],
  ['with nothing to fix', FIXED, FIXED, 0],
  ['even when it does not parse', 'contract {', 'contract {', 2],
])('source on stdin comes back %s', async (_, input, stdout, status) => {
  const run = new Sandbox().solfix(['--stdin-filepath', 'src/New.sol']);
  run.child.stdin.end(input);
  expect(await run).toMatchObject({ status, stdout });
});

test.each([
  [['--only', 'pre-incremnt'], /unknown transform "pre-incremnt"; did you mean "pre-increment"/],
  [['--write', '--check'], /cannot be used with/],
  [['--optimizer-runs', 'many'], /whole number/],
  [['--since', 'main'], /not a git repository/],
  [['Missing.sol'], /^Missing.sol:1:1: no such file/m],
])('%j exits 2 and says why', async (args, message) => {
  const { status, stderr } = await new Sandbox({ 'A.sol': UNFIXED }).solfix(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('list, explain and --help need no project', async () => {
  const empty = new Sandbox();
  expect((await empty.solfix(['list'])).stdout).toMatch(/^custom-errors +on +revert-data/m);
  expect((await empty.solfix(['explain', 'cache-array-length'])).stdout).toMatch(/\.length[^]*0\.8\.19/);
  expect((await empty.solfix(['--help'])).stdout).toMatch(/Examples:/);
});

test.each([
  [{}, ['remove-default-init', 'custom-errors', 'pre-increment']],
  [{ only: ['pre-increment'] }, ['pre-increment']],
  [{ skip: ['revert-data'] }, ['remove-default-init', 'pre-increment']],
  [{ only: ['pre-increment'], enable: ['custom-errors'] }, ['custom-errors', 'pre-increment']],
])('%j selects %j', async (options, ids) => {
  const { root } = new Sandbox({ 'A.sol': GUARDED });
  expect(transformsIn(await fix({ cwd: root, cache: false, ...options }))).toEqual(ids);
});

test('positions refer to the original, though an earlier fix moved the line', async () => {
  const { fixes } = await fix({ cwd: new Sandbox({ 'A.sol': GUARDED }).root, cache: false });
  expect(fixes.map(({ line, column }) => `${line}:${column}`).slice(1)).toEqual(['8:9', '9:9']);
});

test('the compiler settings decide the gain, and --ignore-gain overrules it', async () => {
  const loop = counter('for (uint256 i; i < 9; ++i) tick2(i)').replace(
    'function',
    'function tick2(uint256) internal {}\n    function',
  );
  const options = { cwd: new Sandbox({ 'A.sol': loop }).root, cache: false, only: ['unchecked-loop-counter'] };
  expect((await fix({ ...options, solc: '0.8.19' })).fixes).toHaveLength(1);
  expect((await fix({ ...options, solc: '0.8.26' })).skipped).toMatchObject([{ reason: 'no-gain' }]);
  expect((await fix({ ...options, solc: '0.8.26', ignoreGain: true })).fixes).toHaveLength(1);
});

test('--since keeps to changed lines and new files', async () => {
  const project = new Sandbox({ 'A.sol': UNFIXED, 'B.sol': counter('count++', 'B') }).commit();
  project.write({ 'A.sol': counter('count++;\n        count += 1'), 'C.sol': counter('count++', 'C') });
  const { fixes } = await fix({ cwd: project.root, since: 'HEAD', only: ['pre-increment'] });
  expect(fixes.map(({ file, line }) => `${file}:${line}`)).toEqual(['A.sol:9', 'C.sol:8']);
});

test('a named file is judged with the whole project in view', async () => {
  const base = solidity(`contract Base {
    uint256[] internal list;

    function visit() internal virtual {}

    function walk() external {
        for (uint256 i; i < list.length; ++i) visit();
    }
}`);
  const heir = solidity(
    'import "./Base.sol";\ncontract Heir is Base { function visit() internal override { list.pop(); } }',
  );
  const project = new Sandbox({ 'Base.sol': base });
  const options = { cwd: project.root, cache: false, paths: ['Base.sol'], only: ['cache-array-length'] };
  expect((await fix(options)).fixes).toHaveLength(1);
  project.write({ 'Heir.sol': heir });
  expect((await fix(options)).skipped).toMatchObject([
    { reason: 'unsafe', message: expect.stringContaining('Heir.sol') },
  ]);
});

test('dependencies, tests and build output are fixed only when named', async () => {
  const others = ['lib/dep/src/D.sol', 'test/T.t.sol', 'script/S.s.sol', 'out/A.sol/A.sol', 'src/ignored/I.sol'];
  const { root } = new Sandbox({
    'foundry.toml': '[profile.default]\n',
    '.gitignore': 'ignored\n',
    ...Object.fromEntries(['src/A.sol', ...others].map((name) => [name, UNFIXED])),
  });
  const filesOf = async (paths) => (await fix({ cwd: root, cache: false, paths })).fixes.map(({ file }) => file);
  expect(await filesOf([])).toEqual(['src/A.sol']);
  expect(await filesOf(['lib/dep', 'test/T.t.sol'])).toEqual(others.slice(0, 2));
});

test('the library throws a UsageError where the command line exits 2 at once', async () => {
  await expect(fix({ cwd: new Sandbox().root, cache: false })).rejects.toThrow(UsageError);
});
