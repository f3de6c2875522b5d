import { expect, test } from '@jest/globals';
import picocolors from 'picocolors';
import { verificationText } from '#src/report/gas-table.js';
import { htmlReport } from '#src/report/html.js';
import { code, fenced, text } from '#src/report/markdown-text.js';
import { markdownReport } from '#src/report/markdown.js';

const HOSTILE = '<img src=x> @team `|` [a](http://example.invalid) \x1b[2J\u202e\n::error::';

/** Findings in which `word` stands wherever text from a project can. */
function findingsWith(word) {
  const place = { transform: 'pre-increment', file: word, line: 1, column: 1 };
  const functions = [
    {
      signature: word,
      successful: { before: 2000, after: 1500, calls: 9 },
      reverting: { before: 300, after: 310, calls: 2 },
      isChanged: true,
    },
    { signature: 'untouched()', successful: { before: 5, after: 5, calls: 1 }, reverting: null, isChanged: false },
  ];
  const contract = { file: word, name: word, size: { before: 12_400, after: 12_288 }, calls: 12, functions };
  return {
    fixes: [{ ...place, message: word }],
    skipped: [{ ...place, message: word, reason: 'unsafe' }],
    advice: [{ ...place, rule: 'rule', message: word }],
    errors: [{ ...place, message: word }],
    warnings: [{ ...place, message: `${word} is pinned` }],
    diff: '',
    changes: [{ file: word, before: 'i++;\n', after: `++i; // ${word}\n` }],
    verification: {
      mode: 'execute',
      compilers: [{ version: '0.8.19', insteadOf: null, optimizer: true, runs: 200, evmVersion: word, files: [word] }],
      unchecked: [{ file: word, reason: word }],
      failures: [],
      notes: [{ ...place, message: word }],
      contracts: [
        { ...contract, deployment: { before: 100_000, after: 90_000 }, notDeployed: null },
        { ...contract, functions: [], deployment: null, notDeployed: word },
      ],
      differences: [{ file: word, contract: word, message: word, steps: [] }],
      revertChanges: [{ before: word, after: word }],
      evidence: [{ ...place, evidence: 'executed' }],
      tests: { command: word, outcome: 'passed', output: '' },
    },
  };
}

const terminal = (word) => verificationText(findingsWith(word).verification, picocolors.createColors(false));

test('the gas table keeps successful and reverting calls apart, and leaves out what did not change', () => {
  expect(terminal('f()').split('\n').slice(1, 6)).toEqual([
    '  mean gas                            calls   before   after            change',
    '  f()                                     9    2,000   1,500     -500 (-25.0%)',
    '  f(), reverting                          2      300     310       +10 (+3.3%)',
    '  deployment                                 100,000  90,000  -10,000 (-10.0%)',
    '  size in bytes (50.0% of the limit)          12,400  12,288      -112 (-0.9%)',
  ]);
});

test('the Markdown report has the figures and the evidence', () => {
  const report = markdownReport(findingsWith('x'));
  expect(report).toContain('| `x` | `x` | 9 | 2,000 | 1,500 | -500 (-25.0%) |');
  expect(report).toContain('| `x:1` | x | executed |');
  expect(report).toContain('- `x:1`: x is pinned');
  expect(report).toContain('x could not be deployed: x');
});

test('text from a project adds no line, cell, tag or control character to any report', () => {
  const shape = (report) => report.split('\n').map((line) => line.split('|').length);
  const markdown = markdownReport(findingsWith(HOSTILE));
  expect(shape(markdown)).toEqual(shape(markdownReport(findingsWith('x'))));
  expect(markdown).not.toMatch(/<img|@team|:\/\/|[^\\]\]\(/);
  expect(terminal(HOSTILE).split('\n')).toHaveLength(terminal('x').split('\n').length);

  const tags = (word) => new Set(htmlReport(findingsWith(word)).match(/<\w+/g));
  expect(tags(HOSTILE)).toEqual(tags('x'));
  for (const report of [markdown, terminal(HOSTILE), htmlReport(findingsWith(HOSTILE))]) {
    expect(['\x1b', '\u202e'].filter((character) => report.includes(character))).toEqual([]);
  }
});

test('Markdown escapes', () => {
  expect(text('# a_b *c* #12 @x')).toBe('\\# a\\_b \\*c\\* \\#&#8203;12 @&#8203;x');
  expect(code('@openzeppelin/a_b.sol')).toBe('`@openzeppelin/a_b.sol`');
  expect(fenced('a\r\n````\n', 'diff')).toBe('`````diff\na\n````\n`````');
});

test('the HTML page has bars and evidence, and loads nothing', () => {
  const page = htmlReport(findingsWith('x'));
  expect(page).toContain(
    '<div class="bar before" style="width:100.0%"></div><div class="bar after" style="width:75.0%">',
  );
  expect(page).toContain('<div class="bar after" style="width:50.0%">');
  expect(page).toMatch(/executed<\/span><code>pre-increment<.*i\+\+;/s);
  expect(page).not.toMatch(/<script|<link|\b(src|href)=|url\(/);
});
