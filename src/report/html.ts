// `--report html`: one page that loads nothing and runs no script.
import { describeProblem, type Problem } from '../project/problem.js';
import type { FileChange } from '../rewrite/outcome.js';
import type { ContractRun, Difference, Pair } from '../verify/findings.js';
import { SIZE_LIMIT, type Verification } from '../verify/verification.js';
import { countsByCause } from './causes.js';
import * as figures from './gas-figures.js';
import { fileDiff } from './html-diff.js';
import { STYLE } from './html-style.js';
import { Html, markup, prose, type Content } from './html-text.js';
import { evidenceIn, titleOf, type Findings } from './markdown.js';
import { printableLines } from './printable.js';

export function htmlReport(findings: Findings & { readonly changes: readonly FileChange[] }): string {
  const { fixes, skipped, advice = [], errors, warnings = [], changes, verification } = findings;
  const { contracts = [], differences = [], failures = [], revertChanges = [] } = verification ?? {};
  const evidenceOf = evidenceIn(verification);
  const title = `solfix: ${titleOf(findings)}`;
  const deployed = contracts.filter(({ deployment }) => deployment);
  const place = ({ file, line }: Problem): Html => markup`<code>${file}:${line}</code>`;
  const key = markup`<span class="key before"></span> before <span class="key after"></span> after`;
  const body = [
    tiles(contracts),
    section('Errors', list([...errors, ...failures].map(describeProblem), 'bad')),
    section('Warnings', list(warnings.map(describeProblem), 'warn')),
    section('Differences', ...differences.map(differenceBox)),
    section(
      'Verification',
      verification
        ? verificationList(verification)
        : markup`<p>Nothing was compiled or executed. Add <code>--verify</code> for gas figures and evidence.</p>`,
    ),
    deployed.length > 0 &&
      section(
        'Gas',
        markup`<p class="dim">Mean execution gas of the calls that were sent. ${key}</p>`,
        deployed.map(gasBox),
      ),
    contracts.length > 0 && section('Size', sizeTable(contracts)),
    section('Changes', ...changes.map((change) => fileDiff(change, fixes, evidenceOf))),
    section(
      'Revert data that changed',
      table(
        ['Before', 'After'],
        revertChanges.map(({ before, after }) => [before, after].map((data) => markup`<code>${data}</code>`)),
      ),
    ),
    section(
      'Left as it is',
      list(countsByCause(skipped), 'dim'),
      table(
        ['Place', 'Transform', 'Cause', 'Why'],
        skipped.map((entry) => [place(entry), entry.transform, entry.cause, prose(entry.message)]),
      ),
    ),
    section(
      'Advice',
      table(
        ['Place', 'Rule', 'Advice'],
        advice.map((entry) => [place(entry), entry.rule, prose(entry.message)]),
      ),
    ),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
</body>
</html>
`.source;
}

function section(title: string, ...contents: readonly Content[]): Content {
  return contents.some(Boolean) && markup`<h2>${title}</h2>\n${contents}\n`;
}

function list(items: readonly string[], tone = ''): Content {
  return items.length > 0 && markup`<ul class="${tone}">${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

function table(heading: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const titles = heading.map((title) => markup`<th>${title}</th>`);
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return rows.length > 0 && markup`<div class="wide"><table class="list"><tr>${titles}</tr>${body}</table></div>`;
}

function block(lines: readonly string[]): Content {
  return lines.length > 0 && markup`<pre>${lines.map((line) => markup`${line}\n`)}</pre>`;
}

function toneOf(pair: Pair): string {
  return ['good', 'dim', 'bad'][Math.sign(figures.changeIn(pair)) + 1] ?? '';
}

function tiles(contracts: readonly ContractRun[]): Content {
  const { deployment, size, medianCall } = figures.totalsOf(contracts);
  const tile = (pair: Pair | undefined, caption: string): Content =>
    pair &&
    pair.before > 0 &&
    markup`<div><b class="${toneOf(pair)}">${figures.describeChange(pair)}</b>${caption}</div>`;
  const all = [
    tile(medianCall, 'gas a call, in the median changed function'),
    tile(deployment, 'gas to deploy'),
    tile(size, 'bytes of code'),
  ];
  return contracts.length > 0 && markup`<div class="tiles">${all}</div>`;
}

function verificationList(verification: Verification): Content {
  const gaps = figures.gapsIn(verification).map(({ place, cause }) => `${place}: ${cause}`);
  const output = verification.tests?.output;
  return [
    list(figures.describeWork(verification)),
    list([...gaps, ...verification.notes.map(describeProblem)], 'warn'),
    block(output ? printableLines(output) : []),
  ];
}

function differenceBox({ file, contract, message, steps }: Difference): Html {
  const title = markup`<summary><span class="bad">${contract}: ${message}</span><small>${file}</small></summary>`;
  return markup`<details open>${title}${block(steps.map((step, index) => `${index + 1}. ${step}`))}</details>`;
}

function bars({ before, after }: Pair, scale: number): Html {
  const width = (value: number): string => Math.min((100 * value) / (scale || 1), 100).toFixed(1);
  return markup`<div class="bar before" style="width:${width(before)}%"></div><div class="bar after" style="width:${width(after)}%"></div>`;
}

function figureRow(label: Content, picture: Html, count: string, pair: Pair): Html {
  const cells = [count, figures.figure(pair.before), figures.figure(pair.after)].map(
    (cell) => markup`<td class="figure">${cell}</td>`,
  );
  const change = markup`<td class="figure ${toneOf(pair)}">${figures.describeChange(pair)}</td>`;
  return markup`<tr><td>${label}</td><td>${picture}</td>${cells}${change}</tr>\n`;
}

function figureTable([label, picture, count]: readonly string[], rows: readonly Html[]): Html {
  const titles = [count, 'Before', 'After', 'Change'].map((title) => markup`<th class="figure">${title}</th>`);
  return markup`<table class="gas"><tr><th>${label}</th><th>${picture}</th>${titles}</tr>${rows}</table>`;
}

function gasBox(contract: ContractRun): Html {
  const all = figures.gasRows(contract);
  const larger = ({ before, after }: Pair): number => Math.max(before, after);
  // A deployment would dwarf every call, so it has a scale of its own.
  const scale = Math.max(...all.filter(({ kind }) => kind !== 'deployment').map(larger));
  const rows = all.map((row) => {
    if (row.kind === 'deployment') return figureRow('Deployment', bars(row, larger(row)), '', row);
    const label = markup`<code>${row.label}</code>${row.kind === 'reverting' && markup` <span class="dim">reverting</span>`}`;
    return figureRow(label, bars(row, scale), figures.figure(row.calls), row);
  });
  const title = markup`<summary>${contract.name}<small>${contract.file}</small></summary>`;
  return markup`<details open>${title}${figureTable(['Function', '', 'Calls'], rows)}</details>\n`;
}

function sizeTable(contracts: readonly ContractRun[]): Html {
  const rows = contracts.map(({ name, size }) =>
    figureRow(name, markup`<div class="limit">${bars(size, SIZE_LIMIT)}</div>`, figures.shareOfLimit(size.after), size),
  );
  const heading = ['Contract', `Against the limit of ${figures.figure(SIZE_LIMIT)}`, 'Used'];
  return markup`<details open><summary>Runtime code<small>in bytes</small></summary>${figureTable(heading, rows)}</details>`;
}
