// A verification, for the terminal.
import type { Colors } from 'picocolors/types.js';
import { describeProblem } from '../project/problem.js';
import type { ContractRun, Difference, Pair } from '../verify/findings.js';
import type { Verification } from '../verify/verification.js';
import * as figures from './gas-figures.js';
import { printable, printableLines } from './printable.js';

const MAX_LABEL = 60;
const MAX_REVERT_CHANGES = 10;

export function verificationText(verification: Verification, colors: Colors, isVerbose = false): string {
  const { contracts, differences, failures, notes, revertChanges, tests } = verification;
  const shown = isVerbose ? revertChanges : revertChanges.slice(0, MAX_REVERT_CHANGES);
  const hidden = revertChanges.length - shown.length;
  const blocks = [
    ...contracts.filter(({ deployment }) => deployment).map((contract) => gasTable(contract, colors)),
    [
      ...(shown.length > 0 ? [colors.bold('Revert data that changed')] : []),
      ...shown.map(({ before, after }) => printable(`  ${before} -> ${after}`)),
      ...(hidden > 0 ? [`  and ${hidden} more, which --verbose lists`] : []),
    ],
    ...differences.map((difference) => differenceLines(difference, colors)),
    failures.map((failure) => colors.red(printable(describeProblem(failure)))),
    tests?.output ? printableLines(tests.output).map((line) => colors.dim(`  ${line}`)) : [],
    [
      ...notes.map(describeProblem),
      ...figures.gapsIn(verification).map(({ place, cause }) => `${place}: ${cause}`),
    ].map((line) => colors.yellow(printable(line))),
    figures.describeWork(verification).map(printable),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

function gasTable(contract: ContractRun, colors: Colors): string[] {
  const entries: [string, string, Pair][] = [
    ...figures.gasRows(contract).map((row): [string, string, Pair] => {
      const label = row.label.length > MAX_LABEL ? `${row.label.slice(0, MAX_LABEL - 1)}…` : row.label;
      return [figures.labelOf({ ...row, label }), row.kind === 'deployment' ? '' : figures.figure(row.calls), row];
    }),
    [`size in bytes (${figures.shareOfLimit(contract.size.after)} of the limit)`, '', contract.size],
  ];
  const heading = ['mean gas', 'calls', 'before', 'after', 'change'];
  const rows = entries.map(([label, calls, pair]) => [
    printable(label),
    calls,
    figures.figure(pair.before),
    figures.figure(pair.after),
    figures.describeChange(pair),
  ]);
  const widths = heading.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const aligned = (row: readonly string[]): string[] =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0)));
  const painted = (cell: string): string =>
    cell.includes('-') ? colors.green(cell) : cell.includes('+') ? colors.red(cell) : cell;
  return [
    `${colors.bold(printable(contract.name))} ${colors.dim(printable(contract.file))}`,
    colors.dim(`  ${aligned(heading).join('  ')}`),
    ...rows.map(aligned).map((cells) => `  ${[...cells.slice(0, -1), painted(cells.at(-1) ?? '')].join('  ')}`),
  ];
}

function differenceLines({ file, contract, message, steps }: Difference, colors: Colors): string[] {
  return [
    colors.red(printable(`${file}: ${contract} differs: ${message}`)),
    ...steps.map((step, index) => `  ${index + 1}. ${printable(step)}`),
  ];
}
