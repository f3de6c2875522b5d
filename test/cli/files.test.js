// Files as people save them.
import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { encode, fix } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';
import { FIXED, UNFIXED } from './samples.js';

const BEFORE = solidity(`contract Sum { // NOTE
    uint256[] internal list;

    function sum() external view returns (uint256 total) {
        // NOTE
        for (uint256 i = 0; i < list.length; i++) {
            require(list[i] != 7, "Sum: unlucky");
            total += i;
        }
    }
}`);

const only = ['pre-increment', 'remove-default-init', 'cache-array-length', 'unchecked-loop-counter', 'custom-errors'];
const options = { only, solc: '0.8.19', cache: false, verify: false };
const bytesIn = ({ root }, name) => readFileSync(join(root, name));

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR alone', (text) => text.replaceAll('\n', '\r')],
  ['mixed line ends', (text) => text.replace(/^(pragma.*|.*MIT)\n/gm, '$1\r\n')],
  ['a BOM', (text) => `\uFEFF${text}`],
  ['no final newline', (text) => text.trimEnd()],
  ['tabs', (text) => text.replaceAll('    ', '\t')],
  ['emoji', (text) => text.replaceAll('NOTE', '⛽😀')],
  ['Latin-1 bytes', (text) => text.replaceAll('NOTE', 'caf\udce9')],
])('a file with %s gets the same fixes and keeps every other byte', async (_, saved) => {
  const plain = await fix({ ...options, cwd: new Sandbox({ 'A.sol': BEFORE }).root });
  expect(plain.fixes).toHaveLength(5);
  const name = 'mes contrats/Café.sol';
  const [written, patched] = [1, 2].map(() => new Sandbox({ [name]: encode(saved(BEFORE)) }));

  const { diff } = await fix({ ...options, cwd: patched.root });
  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: patched.root, input: encode(diff) });
  await fix({ ...options, cwd: written.root, write: true });
  expect(bytesIn(written, name)).toEqual(encode(saved(plain.changes[0].after)));
  expect(bytesIn(patched, name)).toEqual(bytesIn(written, name));
});

test('a file that cannot be handled is named with its cause, and the others are still fixed', async () => {
  const project = new Sandbox({
    'Good.sol': UNFIXED,
    'Binary.sol': Buffer.of(0x7f, 0x45, 0x4c, 0x46, 0, 1),
    'Conflict.sol': 'contract C {\n<<<<<<< HEAD\n  uint a;\n=======\n  uint b;\n>>>>>>> theirs\n}\n',
    'Empty.sol': '',
    'Syntax.sol': 'contract S {\n  function f() public {\n    uint x = ;\n  }\n}\n',
    'Wide.sol': Buffer.from(`\uFEFF${UNFIXED}`, 'utf16le'),
  });
  symlinkSync('Loop.sol', join(project.root, 'Loop.sol'));
  const { status, stderr } = await project.solfix(['--write', '--no-verify', '--quiet']);
  expect(stderr.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^Binary.sol:1:1: .*binary/),
    expect.stringMatching(/^Conflict.sol:2:1: .*merge conflict/),
    expect.stringMatching(/^Loop.sol:1:1: .*link/),
    "Syntax.sol:3:14: expected an expression but found ';'",
    expect.stringMatching(/^Wide.sol:1:1: .*UTF-16/),
  ]);
  expect([status, project.read('Good.sol')]).toEqual([2, FIXED]);
});

test('a write keeps the mode, and goes through a link', async () => {
  const project = new Sandbox({ 'real/A.sol': UNFIXED });
  chmodSync(join(project.root, 'real/A.sol'), 0o640);
  symlinkSync('real/A.sol', join(project.root, 'Link.sol'));
  await fix({ ...options, cwd: project.root, paths: ['Link.sol'], write: true });
  expect(project.read('real/A.sol')).toBe(FIXED);
  expect(statSync(join(project.root, 'real/A.sol')).mode & 0o777).toBe(0o640);
  expect(lstatSync(join(project.root, 'Link.sol')).isSymbolicLink()).toBe(true);
});

test('a file that is saved while solfix runs is not overwritten', async () => {
  const project = new Sandbox({ 'A.sol': UNFIXED });
  const saved = `${UNFIXED}// saved meanwhile\n`;
  const onProgress = (activity) => activity === 'formatting' && project.write({ 'A.sol': saved });
  const { errors, fixes } = await fix({ ...options, cwd: project.root, write: true, onProgress });
  expect(errors).toMatchObject([{ file: 'A.sol', message: expect.stringContaining('changed after solfix read it') }]);
  expect([fixes, project.read('A.sol')]).toEqual([[], saved]);
});
