// Each place that is left has a cause, and the reports count by it.
import { expect, test } from '@jest/globals';
import pc from 'picocolors';
import { fix } from 'solfix';
import { declarations, defineTransform, effects, mayChange, signOfFixedLayout, skip } from 'solfix/toolkit';
import { floorForImmutable, layout, usesIfSettled } from 'solfix/toolkit';
import { CAUSES } from '#src/analysis/semantics/refusals.js';
import { htmlReport } from '#src/report/html.js';
import { jsonReport } from '#src/report/json.js';
import { markdownReport } from '#src/report/markdown.js';
import { summaryLines } from '#src/report/summary.js';
import { Sandbox, solidity } from '../sandbox.js';
import { faultsAgainstSchema } from '../schema.js';

/** The report of a plug-in that does `run` on a file with this source. */
async function reportOf(source, run) {
  const plugins = [defineTransform({ id: 'mine', effect: 'none', summary: 'A probe.', run })];
  const report = await fix({ cwd: new Sandbox({ 'A.sol': source }).root, plugins, only: ['mine'], cache: false });
  expect(report.errors).toEqual([]);
  return report;
}

const summaryOf = (report) => summaryLines(report, pc.createColors(false), false).join('\n');
const EMPTY = solidity('contract A {}');

test.each([
  ['re-entry', 'msg.sender.call("");', '`msg.sender.call("")` (A.sol:4) is an external call'],
  ['write', 'n = 1;', '`n` (A.sol:4) may write it'],
  ['unresolved', 'missing();', '`missing` (A.sol:4) is not resolved'],
])('a change by %s has that cause, and the flat name answers with its message', async (cause, code, message) => {
  const source = solidity(
    `contract A { uint256 n; function f() external { ${code} n; } function g() external { n++; } }`,
  );
  const { skipped } = await reportOf(source, function* (file, program) {
    const [change, read] = file.find('Block')[0].statements;
    yield skip(change, effects.mayChange(program, [change], read.expression));
    yield skip(read, mayChange(program, [change], read.expression));
  });
  expect(skipped).toMatchObject([
    { reason: 'unsafe', cause, message: expect.stringContaining(message) },
    { reason: 'unsafe', cause: 'other', message: skipped[0].message },
  ]);
});

test('the flat names keep the shape of their answers', async () => {
  const source = solidity('contract AProxy { uint256 public n; constructor(bool b) { if (b) n = 1; } }');
  await reportOf(source, (file, program) => {
    const [contract] = file.contracts;
    const sign = layout.signOfFixedLayout(program, contract);
    expect([sign.cause, signOfFixedLayout(program, contract)]).toEqual(['layout', sign.message]);

    const question = [program, contract.members[0], usesIfSettled(program, contract.members[0])];
    const { message } = declarations.floorForImmutable(...question);
    expect(floorForImmutable(...question)).toEqual({ cause: 'compiler-version', obstacle: message });
    return [];
  });
});

test('the schema knows every cause, and any other becomes "other"', async () => {
  const causes = [...Object.keys(CAUSES), 'constructor'];
  const report = await reportOf(solidity(causes.map((_, index) => `contract C${index} {}`).join('\n')), (file) =>
    file.contracts.map((contract, index) => skip(contract, { cause: causes[index], message: 'why' })),
  );
  expect(report.skipped.map(({ cause }) => cause)).toEqual([...Object.keys(CAUSES), 'other']);
  expect(faultsAgainstSchema(JSON.parse(jsonReport(report)))).toEqual([]);
});

test('each report counts by cause, the commonest first', async () => {
  const report = await reportOf(solidity('contract A {}\ncontract B {}\ncontract C {}'), ({ contracts: [a, b, c] }) => [
    skip(a, 'it is as cheap already', 'no-gain'),
    ...[b, c].map((contract) => skip(contract, { cause: 'stack', message: 'no room' })),
  ]);
  expect(report.skipped.map(({ cause }) => cause)).toEqual(['no-gain', 'stack', 'stack']);
  expect(summaryOf(report)).toMatch(/ 2 {2}because the stack may .*\n +1 {2}because the rewrite would not pay/);
  for (const page of [markdownReport(report), htmlReport(report)]) {
    expect(page).toMatch(/2 places, because the stack may [^]*1 place, because the rewrite would not pay/);
  }
});

test('--no-verify is blamed for an uncompiled fix only where nothing was verified', async () => {
  const made = { transform: 'mine', effect: 'none', file: 'A.sol', line: 1, column: 1 };
  const written = { ...(await reportOf(EMPTY, () => [])), fixes: [made], written: true };
  expect(summaryOf(written)).toContain('in A.sol: without --no-verify');
  const verification = { unchecked: [], evidence: [{ ...made, evidence: 'not compiled' }] };
  expect(summaryOf({ ...written, verification })).toContain('in A.sol: no build that was compiled to bytecode');
});
