// Fixes that verification drops, as the command line shows them.
import { expect, test } from '@jest/globals';
import { Sandbox, solidity } from '../sandbox.js';
import { faultsAgainstSchema } from '../schema.js';

test('--write drops a fix that runs out of stack, and its comment keeps --check quiet', async () => {
  const names = Array.from({ length: 16 }, (_, index) => `v${index}`);
  const tooDeep = `${names.map((name) => `uint256 ${name} = a;`).join(' ')} r = ${names.join(' + ')};`;
  const source = solidity(`contract A {
    function f(uint256 a) external pure returns (uint256 r) {
        r = a * 16;
        r++;
    }
}`);
  const box = new Sandbox({
    'A.sol': source,
    'solfix.config.json': '{ "plugins": ["./spread.mjs"] }',
    'spread.mjs': `import { defineTransform, fix, replace } from '${new URL('../../dist/src/toolkit.js', import.meta.url)}';
      export default defineTransform({ id: 'spread', effect: 'none', summary: 'Adds.', *run(file) {
        for (const node of file.find('ExpressionStatement')) {
          if (file.textOf(node) === 'r = a * 16;') yield fix(node, 'add instead', [replace(node, '${tooDeep}')]);
        }
      } });`,
  });
  const { status, fixes, skipped, stderr } = await box.report(['--write']);
  expect([status, box.read('A.sol')]).toEqual([0, source.replace('r++', '++r')]);
  expect(fixes).toMatchObject([{ transform: 'pre-increment' }]);
  expect(skipped).toMatchObject([{ transform: 'spread', line: 6, reason: 'failed-verification' }]);
  const [, comment] = /^A\.sol:6:9: dropped: .*stack too deep.*(\/\/ solfix-disable-next-line spread)/m.exec(stderr);

  expect((await box.solfix(['--check'])).status).toBe(1);
  box.write({ 'A.sol': box.read('A.sol').replace('r = a', `${comment}\n        r = a`) });
  expect((await box.solfix(['--check'])).status).toBe(0);
});

test('--verify drops a fix whose code costs more to deploy than its calls save', async () => {
  // Without the optimizer, `++` brings a routine of its own, while `+=` shares one with the line above.
  const box = new Sandbox({
    'Tally.sol': solidity(`contract Tally {
    uint256 public total;
    uint256 public rounds;
    function add(uint8 amount) external {
        total += amount;
        rounds += 1;
    }
}`),
  });
  const { status, stderr, signal, ...report } = await box.report(['--verify', '--only', 'pre-increment']);
  expect([status, signal, report.fixes]).toEqual([0, null, []]);
  expect(report.skipped).toMatchObject([
    { line: 9, reason: 'no-gain', message: expect.stringMatching(/costs [\d,]+ more gas/) },
  ]);
  expect(stderr).toMatch(/Tally\.sol:9:9: dropped: measured/);

  // The schema, which every report in these tests is held to, can say no.
  expect(faultsAgainstSchema({ ...report, skipped: [{ ...report.skipped[0], line: 0, extra: 1 }] })).toHaveLength(2);
});
