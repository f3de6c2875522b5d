import { expect, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { Sandbox } from '../sandbox.js';
import { counter, UNFIXED } from './samples.js';

const run = (files, options) => fix({ cwd: new Sandbox(files).root, cache: false, ...options });
const withConfig = (config, options) => run({ 'A.sol': UNFIXED, 'solfix.config.json': config }, options);

test('the configuration selects transforms, and flags have the last word', async () => {
  const config = '{ "skip": ["pre-increment"] }';
  expect((await withConfig(config)).fixes).toHaveLength(0);
  expect((await withConfig(config, { enable: ['pre-increment'] })).fixes).toHaveLength(1);
});

test('excluded files are not changed', async () => {
  const files = { 'A.sol': UNFIXED, 'vendor/B.sol': UNFIXED, 'solfix.config.json': '{ "exclude": ["vendor"] }' };
  expect((await run(files)).changes.map(({ file }) => file)).toEqual(['A.sol']);
});

test('a configuration may have a BOM, CRLF, comments and a trailing comma', async () => {
  expect((await withConfig('\uFEFF{\r\n // why\r\n "skip": ["all"],\r\n}')).fixes).toHaveLength(0);
});

test.each([
  ['{\n  "skipp": []\n}', /solfix.config.json:2:3: unknown key "skipp"; did you mean "skip"/],
  ['{ "skip": "all" }', /solfix.config.json:1:3: skip: /],
  ['{ "skip": ["custom-error"] }', /:1:12: unknown transform "custom-error"; did you mean "custom-errors"/],
  ['{ "skip": [', /solfix.config.json:1:12: invalid JSON/],
])('%j is refused, with its place', async (config, message) => {
  await expect(withConfig(config)).rejects.toThrow(message);
});

test.each([
  ['// solfix-disable-next-line\n        count++', 'suppressed'],
  ['// solfix-disable-next-line custom-errors, pre-increment -- audited\n        count++', 'suppressed'],
  ['count++ /* solfix-disable-line none */', 'suppressed'],
  ['/* solfix-disable */ count++', 'suppressed'],
  ['// solhint-disable-next-line gas-increment-by-one\n        count++', 'suppressed'],
  ['// solhint-disable-next-line no-empty-blocks\n        count++', 'fixed'],
  ['// solfix-disable-next-line custom-errors\n        count++', 'fixed'],
  ['/* solfix-disable */ /* solfix-enable */ count++', 'fixed'],
])('%j is %s', async (code, outcome) => {
  const { fixes, skipped } = await run({ 'A.sol': counter(code) }, { only: ['pre-increment'] });
  expect([...fixes.map(() => 'fixed'), ...skipped.map(({ reason }) => reason)]).toEqual([outcome]);
});

test('a misspelt name in a comment gets a warning', async () => {
  const { warnings } = await run({ 'A.sol': counter('count++ /* solfix-disable-line preincrement */') });
  expect(warnings).toMatchObject([{ line: 8, message: expect.stringContaining('did you mean "pre-increment"') }]);
});
