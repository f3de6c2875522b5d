// What worked with the first release still works. Nothing in first-release/ is ever regenerated:
//
//   plugins/        transforms as that release compiled them, but for the import of the toolkit and `first-` in each id
//   cases/          its fixtures, each with the fixes and skips that it reported
//   declined.json   the keys that its bot stored for the fixes of each example
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { fix } from 'solfix';
import { FixKeys } from '#src/bot/fix-keys.js';
import { prepare } from '#src/pipeline/job.js';
import { fixturesIn, optionsOf, partsOf } from '#src/testing/fixture.js';
import { Sandbox } from './sandbox.js';

const pathOf = (name) => fileURLToPath(new URL(`first-release/${name}`, import.meta.url));
const read = (path) => readFileSync(path, 'utf8');
const cases = fixturesIn(pathOf('cases'));

/** Within a message, that release cited the line as earlier fixes had left it, not the line of the user's file. */
const withoutCitedLines = (findings) => findings.replace(/\.sol:\d+(?![\d:])/g, '.sol');

function setUp(fixture) {
  const parts = partsOf(read(fixture.input));
  const files = parts.filter(({ isHidden }) => !isHidden).map(({ name, text }) => [name, text]);
  const { root } = new Sandbox({ 'package.json': '{}', ...Object.fromEntries(files) });
  return { parts, options: { ...optionsOf(fixture), cwd: root, cache: false } };
}

describe('a transform of the first release, loaded as a plug-in, gives the same results', () => {
  test.each(cases)('$name', async (fixture) => {
    const { parts, options } = setUp(fixture);
    const { fixes, skipped, changes, errors } = await fix({
      ...options,
      plugins: [pathOf(`plugins/${fixture.transform}.js`)],
      only: [`first-${fixture.transform}`],
    });
    expect(errors).toEqual([]);

    const after = ({ name, marker, text }) => marker + (changes.find(({ file }) => file === name)?.after ?? text);
    expect(parts.map(after).join('')).toBe(read(fixture.output));

    const findings = [...fixes, ...skipped].map(
      ({ file, line, column, reason = 'fix', message }) => `${file}:${line}:${column}: ${reason}: ${message}\n`,
    );
    const reported = read(fixture.input.replace('.input.sol', '.findings.txt'));
    expect(withoutCitedLines(findings.join(''))).toBe(withoutCitedLines(reported));
  });
});

describe('what was declined under the first release is still declined', () => {
  const declined = JSON.parse(read(pathOf('declined.json')));

  test.each(cases.filter(({ name }) => name.endsWith('/example')))('$name', async (fixture) => {
    const { options } = setUp(fixture);
    // A key must match wherever the fix is made, whether or not it pays with the example's compiler.
    const [{ fixes }, { project }] = [await fix({ ...options, ignoreGain: true }), await prepare(options)];
    const isDeclined = new FixKeys(project, options.cwd).among(declined[fixture.transform]);
    expect(fixes).not.toEqual([]);
    expect(fixes.filter((made) => !isDeclined(made))).toEqual([]);
  });
});
