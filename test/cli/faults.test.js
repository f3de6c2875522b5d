// Bad input, and a machine that fails under a write.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, jest, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { rewrite } from '#src/rewrite/rewrite.js';
import { Sandbox, solidity } from '../sandbox.js';
import { counter, FIXED, UNFIXED } from './samples.js';

const CLI = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const run = (files) => fix({ cwd: new Sandbox(files).root, cache: false });

/** Runs a shell script in which `solfix` is the built command line. */
function shell(project, script) {
  const env = project.env({ NODE: process.execPath, CLI });
  const options = { cwd: project.root, env, encoding: 'utf8' };
  return spawnSync('bash', ['-c', `solfix() { "$NODE" "$CLI" "$@"; }; ${script}`], options);
}

test.each([
  ['too large', `${UNFIXED}${' '.repeat(9 << 20)}`, /limit of 8 MiB/],
  ['nested too deeply', counter(`count = ${'('.repeat(5000)}1${')'.repeat(5000)}`), /limit of 100/],
  ['one endless expression', counter(`count++; count = ${'count + '.repeat(20_000)}1`), /nested too deeply/],
])('a file that is %s is refused, and the others are still fixed', async (_, text, message) => {
  const { errors, changes } = await run({ 'Bad.sol': text, 'Good.sol': UNFIXED });
  expect(errors).toMatchObject([{ file: 'Bad.sol', message: expect.stringMatching(message) }]);
  expect(changes.map(({ file }) => file)).toEqual(['Good.sol']);
});

test('a transform that passes its time limit, or throws, is left out of that file alone', async () => {
  const { project, rewriting } = await prepare({ cwd: new Sandbox({ 'A.sol': UNFIXED, 'B.sol': UNFIXED }).root });
  const clock = jest.spyOn(Date, 'now').mockReturnValue(0);
  const faulty = (id, name, fault) => ({ id, effect: 'none', run: (file) => (file.name === name ? fault(file) : []) });
  const endless = faulty('endless', 'A.sol', function* ({ unit }) {
    clock.mockReturnValue(Date.now() + 61_000);
    for (;;) yield { kind: 'skip', at: unit, message: 'again', reason: 'unsafe' };
  });
  const throwing = faulty('throwing', 'B.sol', (file) => file.missing());
  const transforms = [endless, throwing, ...rewriting.transforms];
  const { errors, changes } = await rewrite(project, { ...rewriting, transforms });
  clock.mockRestore();
  expect(errors).toMatchObject([
    { file: 'A.sol', message: expect.stringMatching(/^endless .*limit of 60 s/) },
    { file: 'B.sol', message: expect.stringMatching(/^throwing .*missing/) },
  ]);
  expect(changes.map(({ after }) => after)).toEqual([FIXED, FIXED]);
});

test('an import cycle is followed once, and a missing import is named', async () => {
  const importing = (path, name) => counter('count++', name).replace('contract', `import "${path}"; contract`);
  const { fixes, warnings } = await run({
    'A.sol': importing('./B.sol', 'A'),
    'B.sol': importing('./A.sol', 'B'),
    'C.sol': importing('gone/G.sol', 'C'),
  });
  expect(fixes).toHaveLength(3);
  expect(warnings).toMatchObject([{ file: 'C.sol', message: expect.stringContaining('cannot find "gone/G.sol"') }]);
});

test('a pinned hash of compiled code is warned of, and one of fixed bytecode is not', async () => {
  const copied = (path) => readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), 'utf8');
  const hash = '96e8ac4277198ff8b6f785478aa9a39f403cb768dd02cbee326c3e7da348845f';
  const files = {
    'A.sol': UNFIXED,
    'Named.sol': `bytes32 constant POOL_INIT_CODE_HASH = 0x${hash};`,
    'Pairs.sol': `function pairFor(address factory, bytes32 salt) pure returns (bytes32) {
      return keccak256(abi.encodePacked(hex"ff", factory, salt, hex"${hash}"));
    }`,
    'Create3.sol': copied('openzeppelin-5/utils/Create3.sol').replace(/^import .*$/gm, ''),
    'SSTORE2.sol': copied('solady/src/utils/SSTORE2.sol'),
  };
  const { warnings } = await fix({ cwd: new Sandbox(files).root, cache: false, only: ['pre-increment'] });
  const message = expect.stringContaining('pinned init-code hash');
  expect(warnings).toMatchObject([
    { file: 'Named.sol', line: 1, message },
    { file: 'Pairs.sol', line: 2, message },
  ]);
});

test('a folder that links to itself is searched once', async () => {
  const { root } = new Sandbox({ 'src/A.sol': UNFIXED });
  symlinkSync('..', join(root, 'src/up'));
  expect((await fix({ cwd: root, cache: false })).fixes.map(({ file }) => file)).toEqual(['src/A.sol']);
});

test('a reader that closes the pipe is no fault', () => {
  const { stdout, stderr } = shell(new Sandbox({ 'A.sol': UNFIXED }), 'solfix --quiet | true; echo ${PIPESTATUS[0]}');
  expect([stdout, stderr]).toEqual(['0\n', '']);
});

test('a read-only folder is named, and its file is left', () => {
  const project = new Sandbox({ 'locked/A.sol': UNFIXED });
  chmodSync(join(project.root, 'locked'), 0o555);
  // Root writes anywhere until it gives up that capability.
  const user = process.getuid() === 0 ? 'setpriv --bounding-set=-dac_override' : '';
  const { status, stderr } = shell(project, `${user} "$NODE" "$CLI" --write --no-verify --quiet`);
  chmodSync(join(project.root, 'locked'), 0o755);
  expect([status, stderr]).toEqual([2, 'locked/A.sol:1:1: not written: permission denied\n']);
  expect(project.read('locked/A.sol')).toBe(UNFIXED);
});

// One fix, with edits in both files.
const LINKED = {
  'foundry.toml': '[profile.default]\n',
  'src/A.sol': solidity(
    'contract A {\n    function f(bool ok) external pure {\n        require(ok, "not ok");\n    }\n}',
  ),
  'test/A.t.sol': solidity(`import {A} from "../src/A.sol";

interface Vm {
    function expectRevert(bytes calldata) external;
    function expectRevert(bytes4) external;
}

contract ATest {
    Vm vm;

    function test(A a) external {
        vm.expectRevert("not ok");
        a.f(false);
    }
}
// ${'padding '.repeat(300)}`),
};
const filesIn = (project) =>
  Object.fromEntries(
    ['src', 'test'].flatMap((folder) =>
      readdirSync(join(project.root, folder)).map((name) => [`${folder}/${name}`, project.read(`${folder}/${name}`)]),
    ),
  );

test('a disk that fills up leaves every file as it was', () => {
  const project = new Sandbox(LINKED);
  const before = filesIn(project);
  const { status, stderr } = shell(project, 'ulimit -f 1; solfix --write --no-verify --quiet');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^test\/A.t.sol:1:1: not written: .*disk/m)]);
  expect(filesIn(project)).toEqual(before);
});

/** Runs `--write`, and kills it as it is about to replace its `nth` file. */
async function killedAt(nth) {
  const project = new Sandbox(LINKED).write({
    '../kill.cjs': `const fs = require('fs'), { renameSync } = fs;
      let count = 0;
      fs.renameSync = (...args) => ++count === ${nth} ? process.kill(process.pid, 'SIGKILL') : renameSync(...args);
      require('module').syncBuiltinESMExports();`,
  });
  const { signal } = await project.solfix(['--write', '--no-verify'], { NODE_OPTIONS: '--require ../kill.cjs' });
  expect(signal).toBe('SIGKILL');
  return project;
}

test.each([1, 2])('a write that is killed at file %i of a fix is finished by the next', async (nth) => {
  const [whole, killed] = [new Sandbox(LINKED), await killedAt(nth)];
  const options = { cache: false, verify: false };
  expect((await fix({ ...options, cwd: whole.root, write: true })).changes).toHaveLength(2);
  expect(killed.read('test/A.t.sol')).toBe(LINKED['test/A.t.sol']);
  const { warnings } = await fix({ ...options, cwd: killed.root });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('a write was interrupted') }]);
  expect((await fix({ ...options, cwd: killed.root, write: true })).errors).toEqual([]);
  expect(filesIn(killed)).toEqual(filesIn(whole));
});

test('an edit made after the kill is kept, and the file is named', async () => {
  const edited = `${LINKED['test/A.t.sol']}// edited\n`;
  const project = (await killedAt(2)).write({ 'test/A.t.sol': edited });
  const { errors } = await fix({ cwd: project.root, write: true, verify: false });
  expect(errors).toMatchObject([{ file: 'test/A.t.sol', message: expect.stringContaining('lacks its part') }]);
  expect(project.read('test/A.t.sol')).toBe(edited);
});

test('a disk that fills up while the tests run still gets the originals back', async () => {
  const project = new Sandbox({ 'A.sol': UNFIXED });
  const fillUp = 'grep -q ++count A.sol && prlimit --pid $PPID --fsize=0';
  const { verification, errors } = await project.report(['--verify', '--format', 'none', '--test-command', fillUp]);
  expect([verification.tests.outcome, errors]).toEqual(['passed', []]);
  expect([readdirSync(project.root), project.read('A.sol')]).toEqual([['A.sol'], UNFIXED]);
});
