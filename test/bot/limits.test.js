import { expect, test } from '@jest/globals';
import { FixKeys } from '#src/bot/fix-keys.js';
import { markerLine, readMarker } from '#src/bot/markers.js';
import { prose } from '#src/report/markdown-text.js';
import { SourceFile } from '#src/syntax/source-file.js';
import { solidity, World } from './world.js';

test('a body that would be too long keeps every section, and whole rows', async () => {
  const guards = Array.from(
    { length: 30 },
    (_, index) => `        require(n != ${index}, "No ${index} ${'.'.repeat(1500)}");`,
  );
  const source = solidity(
    `abstract contract Big {\n    function _f(uint256 n) internal pure {\n${guards.join('\n')}\n    }\n}`,
  );
  const world = await World.with({ 'Big.sol': source });
  expect((await world.pr()).fixes).toBe(30);
  const { body } = world.github.pull(1);
  expect(body.length).toBeGreaterThan(55_000);
  expect(body).toMatch(/\(\) \| compiled only \|\n\n_\d+ more left out for length\._[^]*Steering solfix/);
  expect(readMarker(body).fixes).toHaveLength(30 * 8);
});

test('thousands of fixes are remembered by their file', () => {
  const lines = Array.from({ length: 3001 }, (_, index) => `n${index}++;`);
  const file = new SourceFile('/top/A.sol', `contract A { function f() public {\n${lines.join('\n')}\n} }`);
  const keys = new FixKeys({ sources: new Map([[file.path, { file }]]) }, '/top');
  const fixes = lines.map((_, index) => ({ transform: 'pre-increment', path: file.path, line: index + 2 }));
  expect(fixes.slice(0, 3).map(keys.among(keys.pack(fixes.slice(0, 2))))).toEqual([true, true, false]);
  expect(keys.pack(fixes)).toHaveLength(8);
  const isKnown = keys.among(keys.pack(fixes));
  expect([fixes[7], { ...fixes[7], transform: 'other' }].map(isKnown)).toEqual([true, false]);
});

test('a marker cannot be ended by a title, or forged further down', () => {
  const marker = { kind: 'pull', title: '--> @octocat' };
  expect(markerLine(marker).match(/-->|@/g)).toEqual(['-->']);
  expect(readMarker(`${markerLine(marker)}\r\n\r\nEdited in a browser.`)).toEqual(marker);
  expect(readMarker(`Quoted:\n${markerLine(marker)}`)).toBeUndefined();
});

test('a message’s quotes become code, and nothing else becomes markup', () => {
  expect(prose('write `a[i]++` with `++`, *now*')).toBe('write `a[i]++` with `++`, \\*now\\*');
  expect(prose('"\\`x` `a | @b` `@c"')).toBe('"\\\\\\`x\\` <code>a &#124; @&#8203;b</code> \\`@&#8203;c"');
});
