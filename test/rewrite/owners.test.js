// Every rewrite has one owner: with a transform turned off, no other makes its fixes.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { fix, transforms } from '#src/index.js';
import { fixturesIn, optionsOf, partsOf } from '#src/testing/fixture.js';
import { Sandbox } from '../sandbox.js';

/** Where another transform's different rewrite leaves nothing for a transform to do. */
const SUPERSEDED = {
  // The last slot of the stack is taken, the variable leaves storage (for good or for a loop), or its initialiser
  // becomes its value.
  'cache-storage-reads': ['unchecked-loop-counter', 'immutable-state', 'hoist-storage-writes'],
  'pack-state-variables': ['immutable-state'],
  'remove-default-init': ['immutable-state'],
  'immutable-state': ['remove-default-init'],
  // A getter that has become a constant may be a divisor that the compiler can see.
  'internal-call': ['immutable-state'],
  // A formula is either folded or worked out at deployment.
  'constant-to-immutable': ['fold-constants'],
  'fold-constants': ['constant-to-immutable'],
  // `n++` becomes `n = local + 1`.
  'pre-increment': ['cache-storage-reads'],
  // Before 0.5.0 a counter without a value is not known to start at zero, or the loop comes to assign the key.
  'hoist-storage-writes': ['remove-default-init', 'cache-storage-reads'],
  // The condition is negated, the library no longer has its known shape, the branches become one expression, or the
  // guard moves into a function.
  'nonzero-comparison': ['custom-errors'],
  'remove-safemath': ['custom-errors'],
  'unchecked-arithmetic': ['ternary', 'modifier-to-function'],
};

const fixtures = fixturesIn(fileURLToPath(new URL('../../fixtures', import.meta.url)));
const ids = transforms.map(({ id }) => id);

test.each(ids)('no other transform makes the fixes of %s', async (id) => {
  const takers = new Set();
  for (const fixture of fixtures.filter(({ transform }) => transform === id)) {
    const parts = partsOf(readFileSync(fixture.input, 'utf8')).filter(({ isHidden }) => !isHidden);
    const files = { 'package.json': '{}', ...Object.fromEntries(parts.map(({ name, text }) => [name, text])) };
    const box = new Sandbox(files);
    const options = {
      ...optionsOf(fixture),
      cwd: box.root,
      format: 'none',
      ignoreGain: true,
      verify: false,
      cache: false,
    };
    const run = async (only, write = false) => (await fix({ ...options, only, write })).fixes;
    const { length } = await run([id]);
    for (const other of new Set((await run(ids.filter((it) => it !== id))).map(({ transform }) => transform))) {
      await run([other], true);
      if ((await run([id])).length < length) takers.add(other);
      box.write(files);
    }
  }
  expect([...takers]).toEqual(SUPERSEDED[id] ?? []);
});
