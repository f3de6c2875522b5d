// A case is fixtures/<rule>/<name>.advice.sol, in the format of src/testing/fixture.ts. `// advice: words` asks for
// advice with these words on the next line, and no other line may get any.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from '@jest/globals';
import { annotationsFor, sarifFor } from '#src/pipeline/ci-reports.js';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { htmlReport } from '#src/report/html.js';
import { markdownReport } from '#src/report/markdown.js';
import { adviseOn } from '#src/rewrite/advice.js';
import { faultsInBehaviour } from '#src/testing/behaviour.js';
import { optionsOf, partsOf } from '#src/testing/fixture.js';
import { adviceRules } from '#transforms/advice/index.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'solfix-advice-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function project(files) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
    writeFileSync(join(folder, name), text);
  return folder;
}

const example = (id) => readFileSync(join(ROOT, 'fixtures', id, 'example.advice.sol'), 'utf8');

describe.each(adviceRules)('$id', ({ id, needs }) => {
  test.each(readdirSync(join(ROOT, 'fixtures', id)))('%s', async (name) => {
    const input = join(ROOT, 'fixtures', id, name);
    const parts = partsOf(readFileSync(input, 'utf8'));
    const cwd = project(Object.fromEntries(parts.map((part) => [part.name, part.text])));
    const options = { ...optionsOf({ input, transform: id }), cwd, cache: false, verify: needs === 'size' };
    const report = await fix(options);
    const [{ text }] = parts;
    const expected = text.split('\n').flatMap((line, index) => {
      const words = /\/\/ advice: (.+)/.exec(line)?.[1];
      return words ? { rule: id, line: index + 2, message: expect.stringContaining(words) } : [];
    });
    expect(report).toMatchObject({ advice: expected, errors: [], warnings: [], diff: '' });

    const files = [{ path: join(cwd, 'Case.sol'), file: 'Case.sol', text }];
    if (!needs) expect(await faultsInBehaviour(files, report, { compilersFrom: ROOT })).toEqual([]);
  });
});

describe('in a run', () => {
  const files = { 'Airdrop.sol': example('bool-bitmap'), 'Guarded.sol': example('flag-toggle') };
  const rulesIn = async (options, more) =>
    (await fix({ cwd: project({ ...files, ...more }), ...options })).advice.map(({ rule }) => rule);
  const solfix = (...args) =>
    spawnSync(process.execPath, [join(ROOT, 'dist/src/cli/main.js'), ...args], {
      cwd: project(files),
      env: { ...process.env, SOLFIX_CACHE_DIR: join(scratch, 'cache'), NO_COLOR: '1' },
      encoding: 'utf8',
    });

  test.each([
    [{}, ['bool-bitmap', 'flag-toggle']],
    [{ only: ['advice'] }, ['bool-bitmap', 'flag-toggle']],
    [{ only: ['flag-toggle'] }, ['flag-toggle']],
    [{ only: ['pre-increment'] }, []],
    [{ skip: ['flag-toggle'] }, ['bool-bitmap']],
    [{ skip: ['advice'] }, []],
  ])('%j selects %j', async (options, rules) => {
    expect(await rulesIn(options)).toEqual(rules);
  });

  test('the configuration and comments turn a rule off', async () => {
    expect(await rulesIn({}, { 'solfix.config.json': '{ "skip": ["bool-bitmap"] }' })).toEqual(['flag-toggle']);
    for (const name of ['flag-toggle', 'advice', '']) {
      const text = files['Guarded.sol'].replace(/advice: .*/, `solfix-disable-next-line ${name}`);
      expect(await fix({ cwd: project({ 'Guarded.sol': text }) })).toMatchObject({ advice: [], warnings: [] });
    }
  });

  test('the summary and the JSON show it, and --check still passes', () => {
    const { stdout, stderr, status } = solfix('--check', '--report', 'json');
    expect(status).toBe(0);
    expect(stderr).toMatch(/Advice on 2 places.*\n +1 {2}bool-bitmap\n +Airdrop.sol:6:5: each entry of `claimed`/);
    const first = { rule: 'bool-bitmap', file: 'Airdrop.sol', line: 6, column: 5, message: expect.any(String) };
    expect(JSON.parse(stdout).advice[0]).toEqual(first);
  });

  test('Markdown, HTML, annotations and SARIF show it', async () => {
    const options = { cwd: project(files), cache: false };
    const report = await fix(options);
    expect(annotationsFor(report, options)).toMatch(
      /^::notice file=Airdrop.sol,line=6,col=5,title=solfix bool-bitmap::/,
    );
    const [{ tool, results }] = JSON.parse(await sarifFor(report, options)).runs;
    expect(results[0]).toMatchObject({ ruleId: 'bool-bitmap', level: 'note' });
    expect(tool.driver.rules.find(({ id }) => id === 'bool-bitmap').help.text).toContain('LibBitmap');
    expect(markdownReport(report)).toContain('- `Airdrop.sol:6` `bool-bitmap`: each entry');
    expect(htmlReport(report)).toContain('<code>Airdrop.sol:6</code></td><td>bool-bitmap</td><td>each entry');
  });

  test('list and explain know the rules', () => {
    expect(solfix('list').stdout).toMatch(/^flag-toggle +on +advice +A storage slot/m);
    expect(solfix('explain', 'unbounded-loop').stdout).toMatch(/^# unbounded-loop[^]*gasleft\(\)[^]*## Example/);
  });

  test('a rule that throws gives a warning, and the others still speak', async () => {
    const job = await prepare({ cwd: project(files) });
    const broken = { id: 'broken', group: 'advice', run: () => JSON.parse('{') };
    const { advice, warnings } = adviseOn(job.project, [broken, ...job.rules], [], job.rewriting);
    expect(advice).toHaveLength(2);
    expect(warnings[0].message).toMatch(/^broken has no advice on this file/);
  });
});

describe('with a compiler', () => {
  const token = `pragma solidity ^0.8.4;
contract Token {
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;
    event Approval(address indexed owner, address indexed spender, uint256 amount);

    function approve(address spender, uint256 amount) external {
        allowance[msg.sender][spender] = amount;
        emit Approval(msg.sender, spender, amount);
    }
}
`;
  const adviceWith = async (setting) => {
    const cwd = project({ 'Token.sol': token, 'foundry.toml': `[profile.default]\nsrc = "."\n${setting}` });
    const { advice } = await fix({ cwd, only: ['optimizer-settings'], verify: true, cache: false });
    return advice.map(({ message }) => message);
  };

  test('optimizer-settings measures what the optimizer would save', async () => {
    const figures =
      /^the optimizer is off; at 200 .* Token measures \d+ bytes smaller, [\d,]+ gas less .* \d+ gas less/;
    expect(await adviceWith('')).toEqual([expect.stringMatching(figures)]);
  });

  test('optimizer-settings says when more runs pay', async () => {
    const figures = /^at 10,000 .* bytes larger, .* raise the runs from 200 if it will get more than [\d,]+ calls$/;
    expect(await adviceWith('optimizer_runs = 200')).toEqual([expect.stringMatching(figures)]);
  });

  test('contract-size speaks after the compile check, and not in a preview', async () => {
    const text = readFileSync(join(ROOT, 'fixtures/contract-size/cases.advice.sol'), 'utf8');
    const cwd = project({ 'Case.sol': `${text}contract Count { uint256 n; function up() external { n++; } }\n` });
    const options = { cwd, only: ['pre-increment', 'contract-size'], format: 'none', cache: false };
    expect((await fix(options)).advice).toEqual([]);
    expect((await fix({ ...options, write: true })).advice).toHaveLength(2);
  });
});
