// What a fix leaves unused, in the cases that a fixture cannot set up.
import { expect, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { rewrite } from '#src/rewrite/rewrite.js';
import { Sandbox, solidity } from '../sandbox.js';

const MATH = solidity(`library SafeMath {
    function add(uint256 a, uint256 b) internal pure returns (uint256) {
        return a + b;
    }
}`);

const SUM = solidity(`import {SafeMath} from "./Math.sol";

contract Sum {
    using SafeMath for uint256;

    function one(uint256 a) external pure returns (uint256) {
        return a.add(1);
    }

    function two(uint256 a) external pure returns (uint256) {
        return a.add(2);
    }
}`);

const project = (files) => new Sandbox({ 'package.json': '{}', 'Math.sol': MATH, 'Sum.sol': SUM, ...files });
const preview = (sandbox, options) => fix({ cwd: sandbox.root, cache: false, only: ['remove-safemath'], ...options });
const after = ({ changes }, name) => changes.find(({ file }) => file === name)?.after;

async function rejecting(line) {
  const { project: read, rewriting } = await prepare({ cwd: project().root, cache: false, only: ['remove-safemath'] });
  const { id } = (await rewrite(read, rewriting)).fixes.find((made) => made.line === line);
  const reject = (other) => (other === id ? { reason: 'failed-verification', message: 'dropped' } : undefined);
  return after(await rewrite(read, { ...rewriting, reject }), 'Sum.sol');
}

test('a fix that is dropped keeps what it uses', async () => {
  expect(await rejecting(14)).toBe(SUM.replace('a.add(1)', 'a + 1'));
});

test('a removal can be dropped alone, and then keeps what it uses in turn', async () => {
  expect(await rejecting(7)).toBe(SUM.replace('a.add(1)', 'a + 1').replace('a.add(2)', 'a + 2'));
});

test('line ends stay as they are', async () => {
  const plain = after(await preview(project()), 'Sum.sol');
  expect(plain).not.toContain('SafeMath');
  const crlf = await preview(project({ 'Sum.sol': SUM.replaceAll('\n', '\r\n') }));
  expect(after(crlf, 'Sum.sol')).toBe(plain.replaceAll('\n', '\r\n'));
});

test('a file that is not among the paths gets no error and loses no constant', async () => {
  const sandbox = project({
    'Errors.sol': solidity('library Errors {\n    string internal constant CLOSED = "closed";\n}'),
    'Shop.sol': solidity(`import "./Errors.sol";

contract Shop {
    function buy(bool isOpen) external pure {
        require(isOpen, Errors.CLOSED);
    }
}`),
  });
  const report = await preview(sandbox, { only: ['custom-errors'], paths: ['Shop.sol'] });
  expect(report.changes.map(({ file }) => file)).toEqual(['Shop.sol']);
  expect(after(report, 'Shop.sol')).toContain('error Closed();');
  expect(after(report, 'Shop.sol')).not.toContain('import');
  expect(report.skipped).toMatchObject([{ file: 'Errors.sol', line: 5, cause: 'override' }]);
});

test('an importer that the run may not change keeps the import that it relies on', async () => {
  const user = solidity(
    'import "./Sum.sol";\n\nfunction next(uint256 a) pure returns (uint256) {\n    return SafeMath.add(a, 1);\n}',
  );
  const report = await preview(project({ 'User.sol': user }), { paths: ['Sum.sol'] });
  expect(after(report, 'Sum.sol')).toContain('import {SafeMath}');
  expect(report.skipped).toMatchObject([{ file: 'Sum.sol', line: 4, cause: 'observed' }]);

  // Once both are fixed, neither file compiles if only the first is written.
  const both = await preview(project({ 'User.sol': user }));
  const removal = both.fixes.find(({ file, line }) => file === 'Sum.sol' && line === 4);
  expect(removal.ranges.map(({ path }) => path.split('/').at(-1))).toEqual(['Sum.sol', 'User.sol']);
});

test('an importer that does not parse may need any name that it spells', async () => {
  const report = await preview(project({ 'Draft.sol': 'import "./Sum.sol"; contract Draft { using SafeMath for' }));
  expect(after(report, 'Sum.sol')).toContain('import {SafeMath}');
  expect(report.skipped).toMatchObject([{ file: 'Sum.sol', line: 4, cause: 'unresolved' }]);
});

test('a dependency stays imported for a test that loads its contract by name', async () => {
  const files = {
    'node_modules/kit/Math.sol': `${MATH}\ncontract Faucet {}\n`,
    'Sum.sol': SUM.replace('./Math.sol', 'kit/Math.sol'),
  };
  expect(after(await preview(project(files)), 'Sum.sol')).not.toContain('import');
  const report = await preview(project({ ...files, 'test/sum.js': 'ethers.deployContract("Faucet");\n' }));
  expect(after(report, 'Sum.sol')).toContain('import');
  expect(report.skipped).toMatchObject([{ file: 'Sum.sol', line: 4, cause: 'test' }]);
});

test('a constant stays for the formula that is kept as a comment', async () => {
  const rates = solidity(`library Rates {
    uint256 private constant DAY = 86400;
    uint256 internal constant WEEK = DAY * 7;

    function weeksIn(uint256 time) internal pure returns (uint256) {
        return time / WEEK;
    }
}`);
  const report = await preview(project({ 'Rates.sol': rates }), { only: ['fold-constants'] });
  expect(after(report, 'Rates.sol')).toBe(rates.replace('DAY * 7;', '604_800; // DAY * 7'));
  expect(report.skipped).toMatchObject([{ line: 5, cause: 'comment' }]);
});

test("a plug-in's fixes are tidied after, too", async () => {
  const sandbox = project({
    'inline.mjs': `import { defineTransform, fix, replace } from 'solfix/toolkit';
export default defineTransform({
  id: 'inline-one',
  effect: 'none',
  summary: 'Write 1 for ONE.',
  *run(file) {
    for (const use of file.find('Identifier')) if (use.name === 'ONE') yield fix(use, 'inline', replace(use, '1'));
  },
});`,
    'One.sol': solidity('contract One { uint256 private constant ONE = 1; uint256 public count = ONE; }'),
  });
  const { stdout } = await sandbox.solfix(['--plugin', './inline.mjs', '--only', 'inline-one', '--dry-run']);
  expect(stdout).toContain('+contract One { uint256 public count = 1; }');
});
