import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decode, encode } from '#src/project/encoding.js';
import { diffOf } from '#src/report/diff.js';
import { Sandbox } from '../sandbox.js';

const piece = fc.constantFrom(
  ...['a;', 'b;', '\t', ' ', '\n', '\n', '\r\n', '\r', '--', '++', '\\', '@@', '\uFEFF', '⛽', '😀', '\udce9'],
);
const text = fc.array(piece, { minLength: 1, maxLength: 30 }).map((pieces) => pieces.join(''));
const name = fc.constantFrom('A', 'my folder/A b', 'café', 'quo"te', 'back\\slash', '-dash');
const change = fc
  .tuple(name, text, text, text, text)
  .map(([stem, head, old, fresh, tail]) => ({ stem, before: head + old + tail, after: head + fresh + tail }));

test.each([
  ['git', ['apply', '--whitespace=nowarn']],
  ['patch', ['-p1', '--binary', '--silent']],
])('%s turns the old bytes into the new, whatever they are', (command, args) => {
  const changes = fc
    .sample(change, { seed: 7, numRuns: 300 })
    .map(({ stem, ...rest }, index) => ({ file: `${stem}${index}.sol`, ...rest }));
  // So many changes in one file that it is compared in parts.
  const whole = (side) => changes.map((next, index) => `${next[side]}\n// ${index}\n`).join('');
  changes.push({ file: 'Whole.sol', before: whole('before'), after: whole('after') });
  const { root } = new Sandbox(Object.fromEntries(changes.map(({ file, before }) => [file, encode(before)])));
  execFileSync(command, args, { cwd: root, input: encode(changes.map(diffOf).join('')) });
  for (const { file, after } of changes) expect(readFileSync(join(root, file))).toEqual(encode(after));
});

test('any bytes survive being read and written', () => {
  const bytes = fc.uint8Array({ min: 1, max: 253 }).map(Buffer.from);
  fc.assert(
    fc.property(bytes, (given) => given.equals(encode(decode(given)))),
    { seed: 7, numRuns: 500 },
  );
});
