import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { testChanges } from '#src/verify/test-command.js';
import { Sandbox, solidity } from '../sandbox.js';

const SOURCE = solidity('contract A {\n    uint256 public n;\n\n    function f() external {\n        n++;\n    }\n}');
const FIXED = SOURCE.replace('n++', '++n');

test('--write compiles first, and neither a preview nor --no-verify does', async () => {
  const box = new Sandbox({ 'A.sol': SOURCE });
  expect((await box.report([])).verification).toBeNull();
  expect((await box.report(['--write', '--no-verify'])).verification).toBeNull();
  const { verification, stderr } = await box.write({ 'A.sol': SOURCE }).report(['--write', '--no-cache']);
  expect(verification).toMatchObject({ mode: 'compile', evidence: [{ line: 8, evidence: 'compiled only' }] });
  expect(stderr).toContain('Compiled 1 file with solc 0.8.39, optimizer off.');
  expect([box.read('A.sol'), existsSync(join(box.cache, 'solc'))]).toEqual([FIXED, false]);
});

test('--write --verify shows the gas table, and writes once the tests pass on the result', async () => {
  const box = new Sandbox({ 'A.sol': SOURCE });
  const command = ['--test-command', 'grep -qF ++n A.sol'];
  const { status, stdout, stderr } = await box.solfix(['--write', '--verify', '--report', 'html', ...command]);
  expect(stdout).toMatch(/<code>f\(\)<\/code>.*class="bar after".*>executed<.*\+\+n;/s);
  expect(stderr).toMatch(/^ {2}f\(\) +\d+ +[\d,]+ +[\d,]+ +-\d+ \(-\d\.\d%\)$/m);
  expect(stderr).toMatch(/^ {2}size in bytes \(\d\.\d% of the limit\)/m);
  expect(stderr).toContain('passes on the result');
  expect([status, box.read('A.sol')]).toEqual([0, FIXED]);
});

// No compiler fits this pragma, which keeps the runs that are about the test command short.
const UNCOMPILED = SOURCE.replace('^0.8.4', '0.6.3');
const tested = (command) => ['--write', '--verify', '--offline', '--test-command', command];

test.each([
  ['broken', 'echo said; grep -qF n++ A.sol', 1],
  ['failing', 'echo said; false', 2],
])('tests that are %s leave the files as they began', async (outcome, command, exit) => {
  const box = new Sandbox({ 'A.sol': UNCOMPILED });
  const { status, fixes, skipped, diff, verification } = await box.report(tested(command));
  expect(verification.tests).toEqual({ command, outcome, output: 'said' });
  expect({ status, fixes, diff }).toEqual({ status: exit, fixes: [], diff: '' });
  expect(skipped).toMatchObject([{ reason: 'failed-verification' }]);
  expect(box.read('A.sol')).toBe(UNCOMPILED);
});

test.each(['SIGINT', 'SIGTERM'])('%s during the tests puts the files back', async (signal) => {
  const box = new Sandbox({ 'A.sol': UNCOMPILED });
  const run = box.solfix(tested('touch started; sleep 100'));
  while (!existsSync(join(box.root, 'started')) && run.child.exitCode === null) await setTimeout(20);
  expect(box.read('A.sol')).toContain('++n');
  run.child.kill(signal);
  expect((await run).signal).toBe(signal);
  expect([box.read('A.sol'), readdirSync(box.root).sort()]).toEqual([UNCOMPILED, ['A.sol', 'started']]);
});

test('after a kill during the tests, the next --write starts from the files as they began', async () => {
  const box = new Sandbox({ 'A.sol': UNCOMPILED });
  await box.solfix(tested('kill -KILL $PPID'));
  expect(box.read('A.sol')).toContain('++n');
  expect((await box.report([])).warnings).toMatchObject([{ message: expect.stringContaining('interrupted') }]);
  await box.solfix(['--write', '--skip', 'pre-increment']);
  expect([box.read('A.sol'), readdirSync(box.root)]).toEqual([UNCOMPILED, ['A.sol']]);
});

test('an edit made while the tests run is kept', async () => {
  const box = new Sandbox({ 'A.sol': SOURCE });
  const change = { path: join(box.root, 'A.sol'), file: 'A.sol', before: SOURCE, after: FIXED };
  const { tests, problems } = await testChanges('echo mine > A.sol', box.root, [change]);
  const copy = /that version is in (.*)/.exec(problems[0].message)[1];
  expect([tests, box.read('A.sol'), readFileSync(copy, 'utf8')]).toEqual([null, SOURCE, 'mine\n']);
  rmSync(dirname(copy), { recursive: true });
});

test('--test-command without --verify is refused, with no colour in a CI log', async () => {
  const box = new Sandbox({ 'A.sol': SOURCE });
  const { status, stderr } = await box.solfix(['--write', '--test-command', 'true'], { CI: 'true' });
  expect([status, stderr]).toEqual([2, 'solfix: --test-command needs --verify\n']);
});
