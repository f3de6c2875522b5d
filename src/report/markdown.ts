// `--report markdown`. Each section is exported, and is empty where it has nothing to say.
import type { Problem } from '../project/problem.js';
import type { Entry, Skipped } from '../rewrite/outcome.js';
import type { ContractRun, Difference, Pair, RevertChange } from '../verify/findings.js';
import { SIZE_LIMIT, type Verification } from '../verify/verification.js';
import { countsByCause } from './causes.js';
import * as figures from './gas-figures.js';
import { blocks, code, details, fenced, list, prose, section, table, text } from './markdown-text.js';
import { count } from './wording.js';

/** What the Markdown and HTML reports show: a run of the transforms, or of `solfix verify`, which has no fixes. */
export interface Findings {
  readonly fixes: readonly Entry[];
  readonly skipped: readonly Skipped[];
  readonly advice?: readonly (Problem & { readonly rule: string })[];
  readonly errors: readonly Problem[];
  readonly warnings?: readonly Problem[];
  readonly diff: string;
  readonly verification: Verification | null;
}

export function markdownReport(findings: Findings): string {
  const { fixes, skipped, advice = [], errors, warnings = [], diff, verification } = findings;
  const contracts = verification?.contracts ?? [];
  const report = blocks(
    `## solfix: ${titleOf(findings)}`,
    headline(contracts),
    section('Errors', problemList([...errors, ...(verification?.failures ?? [])])),
    section('Warnings', problemList(warnings)),
    differencesSection(verification?.differences ?? []),
    verificationSection(verification),
    gasSection(contracts),
    sizeSection(contracts),
    fixesSection(fixes, verification),
    revertSection(verification?.revertChanges ?? []),
    skippedSection(skipped),
    section('Advice', list(advice.map((entry) => `${placeOf(entry)} ${code(entry.rule)}: ${prose(entry.message)}`))),
    details('Diff', diff && fenced(diff, 'diff')),
  );
  return `${report}\n`;
}

export function titleOf({ fixes, diff, verification }: Findings): string {
  const { differences = [], failures = [], unchecked = [] } = verification ?? {};
  if (failures.length > 0) return 'the build fails';
  if (differences.length > 0) return count(differences.length, 'difference');
  if (fixes.length === 0)
    return !diff ? 'no changes' : unchecked.length > 0 ? 'not fully checked' : 'no difference found';
  const files = new Set(fixes.map(({ file }) => file)).size;
  return `${count(fixes.length, 'fix', 'fixes')} in ${count(files, 'file')}`;
}

/** The saving in one sentence. */
export function headline(contracts: readonly ContractRun[]): string {
  if (contracts.length === 0) return '';
  const { deployment, size, medianCall } = figures.totalsOf(contracts);
  const parts = [
    deployment.before > 0 && `deployment **${figures.describeChange(deployment)}** gas`,
    medianCall && `the median changed function **${figures.describeChange(medianCall)}** gas a call`,
    `code **${figures.describeChange(size)}** bytes`,
  ];
  return `Measured on ${count(contracts.length, 'contract')}: ${parts.filter(Boolean).join(', ')}.`;
}

export function placeOf({ file, line }: Problem): string {
  return code(`${file}:${line}`);
}

function problemList(problems: readonly Problem[]): string {
  return list(problems.map((problem) => `${placeOf(problem)}: ${text(problem.message)}`));
}

export function verificationSection(verification: Verification | null): string {
  if (!verification) return '';
  const gaps = figures.gapsIn(verification).map(({ place, cause }) => `${code(place)}: ${text(cause)}`);
  const { notes, tests } = verification;
  const items = [list([...figures.describeWork(verification).map(text), ...gaps]), problemList(notes)];
  return section('Verification', blocks(items.filter(Boolean).join('\n'), tests?.output ? fenced(tests.output) : ''));
}

function differencesSection(differences: readonly Difference[]): string {
  const described = differences.map(({ file, contract, message, steps }) =>
    blocks(`${code(contract)} in ${code(file)}: ${text(message)}`, steps.length > 0 ? fenced(steps.join('\n')) : ''),
  );
  return section('Differences', blocks(...described));
}

function pairCells(pair: Pair): string[] {
  return [figures.figure(pair.before), figures.figure(pair.after), figures.describeChange(pair)];
}

export function gasSection(contracts: readonly ContractRun[]): string {
  const rows = contracts.flatMap((contract) =>
    figures.gasRows(contract).map((row) => {
      const { kind, label, calls } = row;
      const what = kind === 'deployment' ? label : code(label) + (kind === 'reverting' ? ', reverting' : '');
      return [code(contract.name), what, kind === 'deployment' ? '' : figures.figure(calls), ...pairCells(row)];
    }),
  );
  return section('Mean gas', table(['Contract', 'Function', 'Calls', 'Before', 'After', 'Change'], rows, 2));
}

export function sizeSection(contracts: readonly ContractRun[]): string {
  const rows = contracts.map(({ name, size }) => [code(name), ...pairCells(size), figures.shareOfLimit(size.after)]);
  const heading = ['Contract', 'Before', 'After', 'Change', `Of ${figures.figure(SIZE_LIMIT)}`];
  return section('Size in bytes', table(heading, rows, 1));
}

/** Looks up a fix's evidence by its transform and position. */
export function evidenceIn(verification: Verification | null): (fix: Entry) => string {
  const keyOf = ({ transform, file, line, column }: Omit<Entry, 'message'>): string =>
    [transform, file, line, column].join(' ');
  const known = new Map(verification?.evidence.map((entry) => [keyOf(entry), entry.evidence]));
  return (fix) => known.get(keyOf(fix)) ?? 'not compiled';
}

export function fixesSection(fixes: readonly Entry[], verification: Verification | null): string {
  const evidenceOf = evidenceIn(verification);
  const groups = [...new Set(fixes.map(({ transform }) => transform))].map((id) => {
    const rows = fixes
      .filter(({ transform }) => transform === id)
      .map((fix) => [placeOf(fix), prose(fix.message), evidenceOf(fix)]);
    return blocks(`#### ${code(id)} (${rows.length})`, table(['Place', 'Fix', 'Evidence'], rows));
  });
  return section('Fixes', blocks(...groups));
}

function revertSection(changes: readonly RevertChange[]): string {
  const rows = changes.map(({ before, after }) => [code(before), code(after)]);
  return section('Revert data that changed', table(['Before', 'After'], rows));
}

export function skippedSection(skipped: readonly Skipped[]): string {
  const rows = skipped.map((entry) => [placeOf(entry), code(entry.transform), entry.cause, prose(entry.message)]);
  const places = table(['Place', 'Transform', 'Cause', 'Why'], rows);
  return details(`${count(rows.length, 'place')} left`, blocks(list(countsByCause(skipped)), places));
}
