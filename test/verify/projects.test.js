// Whole projects, whose own test runners must pass before and after `--write`.
import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { installed, shimFor } from '../../bench/projects.js';
import { FORGE } from './forge.js';
import { Sandbox } from '../sandbox.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function copyOf(name) {
  const box = new Sandbox();
  cpSync(inRepository(`fixtures/projects/${name}`), box.root, { recursive: true });
  symlinkSync(inRepository('node_modules'), join(box.root, 'node_modules'));
  return box;
}

async function written(box) {
  const report = await box.report(['--write']);
  expect(report).toMatchObject({ status: 0, errors: [], verification: { unchecked: [] } });
  expect(report.verification.compilers).toMatchObject([{ version: '0.8.19', origin: 'node_modules' }]);
  const own = (entries) => entries.filter(({ transform }) => transform === 'custom-errors');
  return { converted: own(report.fixes).length, left: own(report.skipped).map(({ message }) => message) };
}

test('a Foundry project passes forge test before and after', async () => {
  const box = copyOf('foundry');
  const solc = shimFor(installed('solc-0.8.19'), box.home);
  const forgeTest = async () => (await box.node([FORGE, 'test', '--offline', '--use', solc])).stdout;
  expect(await forgeTest()).toContain('10 tests passed, 0 failed');

  const { converted, left } = await written(box);
  // Seven strings, and the two imports of `Messages` that they leave unused.
  expect(converted).toBe(9);
  expect(left).toEqual([
    expect.stringContaining('the fixes leave `NOTHING_OWED` unused'),
    expect.stringMatching(/^test\/Payroll\.t\.sol:32 expects .* from lib\/owned\/src\/Owned\.sol:13/),
    expect.stringMatching(/^test\/Payroll\.t\.sol:44 expects .* cannot update/),
  ]);
  expect(box.read('test/Payroll.t.sol')).toContain('vm.expectRevert(Payroll.AlreadyHired.selector, address(payroll));');
  expect(await forgeTest()).toContain('10 tests passed, 0 failed');
});

/** From a cold start: with artifacts at hand, a test can win a race that it loses while they are being read. */
function hardhatTest(box) {
  for (const folder of ['artifacts', 'cache']) rmSync(join(box.root, folder), { recursive: true, force: true });
  // On CI, Hardhat neither asks about telemetry nor looks for news.
  return box.node(['node_modules/hardhat/internal/cli/cli.js', 'test'], { CI: 'true' });
}

test('a Hardhat 2 project passes its mocha tests before and after', async () => {
  const box = copyOf('hardhat');
  const passing = { status: 0, stdout: expect.stringContaining('10 passing') };
  expect(await hardhatTest(box)).toMatchObject(passing);

  const { converted, left } = await written(box);
  expect(converted).toBe(5);
  expect(left).toEqual([
    expect.stringMatching(/^test\/tickets\.js:50 /),
    expect.stringMatching(/^test\/tickets\.js:54 /),
  ]);
  expect(box.read('test/tickets.js')).toContain(').to.be.revertedWithCustomError(tickets, "SeatTaken");');
  expect(box.read('test/helpers.js')).toContain('revertedWithCustomError(ticketsErrors, ');
  expect(await hardhatTest(box)).toMatchObject(passing);
});

test('a project with Waffle’s matchers passes its tests before and after', async () => {
  const box = copyOf('waffle');
  const passing = { status: 0, stdout: expect.stringContaining('3 passing') };
  expect(await hardhatTest(box)).toMatchObject(passing);
  const { converted, left } = await written(box);
  expect([converted, left.length]).toEqual([2, 2]);
  expect(box.read('test/locker.js')).toContain('revertedWith("KeyIsWorn()")');
  expect(await hardhatTest(box)).toMatchObject(passing);
});
