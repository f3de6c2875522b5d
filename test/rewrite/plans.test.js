// The storage fixes of a function are chosen together, and each can still be refused alone.
import { expect, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';

const PLACES = 150;
const each = (line) => Array.from({ length: PLACES }, (_, index) => line(index)).join('\n');

async function rewrite(members, body, options) {
  const source = `contract A {\nevent Seen(uint256);\n${members}\nfunction f(uint256 x) external {\n${body}\n}\n}`;
  const { root } = new Sandbox({ 'package.json': '{}', 'A.sol': solidity(source) });
  let passes = 0;
  const onProgress = (activity) => void (passes += Number(activity.startsWith('cache-storage-reads')));
  const report = await fix({
    cwd: root,
    solc: '0.8.19',
    optimizerRuns: 200,
    cache: false,
    skip: ['advice'],
    onProgress,
    ...options,
  });
  expect(report.errors).toEqual([]);
  return { ...report, passes, after: report.changes[0].after };
}

const WRITABLE = 'uint256 level; function set(uint256 next) external { level = next; }';

test.each([
  [
    'variables',
    each((i) => `uint256 v${i};`),
    each((i) => `require(v${i} > 1); emit Seen(v${i});`),
    'cache-storage-reads',
  ],
  [
    'reads across calls',
    WRITABLE,
    each((i) => `require(level > ${i}); emit Seen(level); this.set(x);`),
    'cache-storage-reads',
  ],
  ['updates', WRITABLE, each(() => 'level += x; emit Seen(level);'), 'cache-storage-reads'],
  [
    'loops',
    each((i) => `uint256 v${i};`),
    each((i) => `{ for (uint256 i; i < 3; ++i) v${i} += x; }`),
    'hoist-storage-writes',
  ],
])('all of 150 %s in one function are fixed, in a few passes', async (_, members, body, id) => {
  const { fixes, passes } = await rewrite(members, body);
  expect(fixes.filter(({ transform }) => transform === id).length).toBeGreaterThanOrEqual(PLACES - 1);
  expect(passes).toBeLessThanOrEqual(5);
});

test('when the fix that would declare a local is refused, the next one declares it', async () => {
  const place = 'require(level > 1); emit Seen(level); this.set(x);';
  const { after, fixes } = await rewrite(WRITABLE, `// solfix-disable-next-line\n${place}\n${place}\n${place}`, {
    format: 'none',
    only: ['cache-storage-reads'],
  });
  expect(fixes).toHaveLength(2);
  expect(after).toContain(`${place}\nuint256 currentLevel = level;\n`);
  expect(after.match(/currentLevel = level;/g)).toHaveLength(2);
  expect(after.match(/uint256 currentLevel/g)).toHaveLength(1);
});

test('the last slot of the stack goes to the fix that saves most', async () => {
  const filler = Array.from({ length: 13 }, (_, index) => `uint256 l${index};`).join(' ');
  const body = `${filler}\nrequire(once > 0); emit Seen(once);\nrequire(often > 0); require(often < 9); emit Seen(often);\nemit Seen(x);`;
  const { after, skipped } = await rewrite('uint256 once; uint256 often;', body, { only: ['cache-storage-reads'] });
  expect(after).toContain('currentOften');
  expect(skipped).toMatchObject([{ cause: 'stack', line: 9 }]);
});
