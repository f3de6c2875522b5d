import { expect, test } from '@jest/globals';
import { solidity } from '../sandbox.js';
import { swap, verifySwaps } from './swaps.js';

const FILES = {
  'Tally.sol': solidity(`contract Tally {
    uint256 public total;
    uint256 public rounds;
    function add(uint8 amount) external { total += amount; rounds++; }
    function isLarge(uint8 amount) external pure returns (bool) { return amount >= 10; }
    function unused(uint256 a) internal pure returns (uint256) { return a + 0; }
}`),
};
const sound = swap('sound', 'rounds++', '++rounds');
const dearer = swap('dearer', 'total += amount;', 'total += 0; total += 0; total = total + amount;');
const run = (transforms, options) => verifySwaps(FILES, transforms, { execute: true, effort: 0.2, ...options });

test('a fix that changes behaviour is dropped, and each other fix gets its evidence', async () => {
  const wrong = swap('wrong', 'amount >= 10', 'amount > 10');
  const { made, dropped, verification } = await run([sound, wrong, swap('idle', 'a + 0', 'a')]);
  expect(made).toEqual(['sound', 'idle']);
  expect(dropped.wrong).toMatch(/^failed-verification: with this fix, Tally behaves differently in .*isLarge\(10\)/);
  expect(verification.differences).toEqual([]);
  expect(verification.evidence.map(({ evidence }) => evidence)).toEqual(['executed', 'compiled only']);
  const { successful } = verification.contracts[0].functions.find(({ signature }) => signature === 'add(uint8)');
  expect(successful.after).toBeLessThan(successful.before);
});

test('a fix that makes the contract dearer is dropped, unless gain is ignored', async () => {
  const { made, dropped } = await run([dearer, sound]);
  expect(made).toEqual(['sound']);
  expect(dropped.dearer).toMatch(/^no-gain: measured with this fix, Tally costs [\d,]+ more gas/);
  expect((await run([dearer, sound], { ignoreGain: true })).made).toHaveLength(2);
});

test('a transform of the size group is judged by size', async () => {
  const { made, dropped } = await run([{ ...dearer, group: 'size' }, sound]);
  expect(made).toEqual(['sound']);
  expect(dropped.dearer).toMatch(/^no-gain: with this fix, Tally grows by \d+ bytes/);
});
