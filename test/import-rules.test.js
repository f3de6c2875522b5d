// The rules by which ESLint holds the folders to their order.
import { expect, test } from '@jest/globals';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import imports from '../scripts/import-rules.js';
import { Sandbox } from './sandbox.js';

async function faultsIn(files) {
  const { root } = new Sandbox(files);
  const rules = {
    'imports/no-upward': ['error', { root, layers: ['low', 'knot', 'high', 'guest'], doors: { guest: ['high.ts'] } }],
    'imports/no-circle': ['error', { root, except: ['knot'] }],
  };
  const config = { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser }, plugins: { imports }, rules };
  const results = await new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig: config }).lintFiles('.');
  return results.flatMap(({ messages }) => messages.map(({ message }) => message)).sort();
}

test.each([
  "import { b } from '../high/b.js';",
  "import type { B } from '../high/b.js';",
  "export * as b from '../high/b.js';",
  "await import('../high/b.js');",
  "type B = import('../high/b.js').B;",
])('%s is found to run upward', async (line) => {
  expect(await faultsIn({ 'low/a.ts': line })).toEqual(['low may not import high, which is above it.']);
});

test('a circle of types is found, except in the folder that may have one', async () => {
  const circleIn = (folder) => ({
    [`${folder}/a.ts`]: "import type { B } from './b.js';",
    [`${folder}/b.ts`]: "import type { A } from './a.js';",
  });
  expect(await faultsIn({ ...circleIn('low'), ...circleIn('knot'), 'high/c.ts': "import '../low/a.js';" })).toEqual([
    'This import closes a circle: low/a.ts → low/b.ts.',
    'This import closes a circle: low/b.ts → low/a.ts.',
  ]);
});

test('a layer with a door imports nothing else, and a new folder needs a place among the layers', async () => {
  const files = { 'guest/a.ts': "import '../high.js'; import '../low/a.js';", 'new/a.ts': "import '../low/a.js';" };
  expect(await faultsIn(files)).toEqual([
    'guest may import only high.ts.',
    'new/a.ts is in none of the layers that eslint.config.js lists.',
  ]);
});
