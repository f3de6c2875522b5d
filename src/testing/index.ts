// `solfix/testing`: the fixture runner. fixture.ts describes the format of a case.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from '../pipeline/run.js';
import type { FixOptions } from '../pipeline/options.js';
import { isFile, realPath } from '../project/disk.js';
import { describeProblem } from '../project/problem.js';
import { diffOf } from '../report/diff.js';
import type { Report } from '../report/report.js';
import { faultsInBehaviour } from './behaviour.js';
import { expectedSkips, optionsOf, partsOf, type Fixture, type Part } from './fixture.js';

export { fixturesIn, type Fixture } from './fixture.js';

/**
 * Throws unless the input becomes the output, the skips that it asks for are reported, a second run finds nothing, and
 * both versions compile and behave alike. With UPDATE_FIXTURES=1 in the environment, it writes the output file.
 */
export async function checkFixture(fixture: Fixture, extra: FixOptions = {}): Promise<void> {
  const cwd = realPath(mkdtempSync(join(tmpdir(), 'solfix-fixture-')));
  try {
    const parts = partsOf(readFileSync(fixture.input, 'utf8'));
    const options = { ...optionsOf(fixture), ...extra, cwd, verify: false };
    save(cwd, [{ name: 'package.json', text: '{}' }, ...parts.filter(({ isHidden }) => !isHidden)]);
    const report = await run({ ...options, write: true });
    assert.deepEqual(report.errors.map(describeProblem), []);
    checkOutput(fixture, parts, report);
    checkSkips(parts, report);
    assert.equal((await run(options)).diff, '', 'a second run finds more');

    const files = parts
      .filter(({ name }) => name.endsWith('.sol'))
      .map(({ name, text }) => ({ path: join(cwd, name), file: name, text }));
    const faults = await faultsInBehaviour(files, report, { ...options, compilersFrom: dirname(fixture.input) });
    if (faults.length > 0) assert.fail(faults.join('\n'));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function save(folder: string, parts: readonly Pick<Part, 'name' | 'text'>[]): void {
  for (const { name, text } of parts) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

function checkOutput({ output }: Fixture, parts: readonly Part[], { changes }: Report): void {
  const after = parts
    .map(({ name, marker, text }) => marker + (changes.find(({ file }) => file === name)?.after ?? text))
    .join('');
  if (process.env.UPDATE_FIXTURES) writeFileSync(output, after);
  assert.ok(isFile(output), `${output} is missing; UPDATE_FIXTURES=1 writes it`);
  const difference = diffOf({ file: 'output', before: readFileSync(output, 'utf8'), after });
  if (difference) assert.fail(`the result is not the expected one:\n${difference}`);
}

function checkSkips(parts: readonly Part[], { skipped }: Report): void {
  const missing = parts.flatMap((part) =>
    expectedSkips(part).flatMap(({ line, words }) => {
      const here = skipped.filter((skip) => skip.file === part.name && skip.line === line);
      const reasons = here.map(({ reason, message }) => `${reason}: ${message}`);
      const found = reasons.join('; ') || 'none';
      return reasons.some((text) => text.includes(words))
        ? []
        : `${part.name}:${line}: no skip says "${words}"; found ${found}`;
    }),
  );
  if (missing.length > 0) assert.fail(missing.join('\n'));
}
