// The lines for a person at a terminal.
import type { Colors } from 'picocolors/types.js';
import type { PassedOverKind } from '../project/passed-over.js';
import { describeProblem, type Problem } from '../project/problem.js';
import type { Entry, LeftCause, Skipped } from '../rewrite/outcome.js';
import type { Effect } from '../rewrite/transform.js';
import { byCause } from './causes.js';
import type { Report } from './report.js';
import { count, groupBy, printable, someOf } from './wording.js';

const MAX_FILES_NAMED = 10;

export const EFFECT_NOTES: Record<Effect, string> = {
  none: '',
  'revert-data': 'changes revert data',
  'storage-layout': 'changes the storage layout: not for a contract that is already deployed behind a proxy',
  abi: 'removes getters from the ABI',
  'accepts-ether': 'accepts ether where it was refused',
};

export function entryLine(entry: Entry, label = ''): string {
  return printable(describeProblem({ ...entry, message: `${label}${entry.message} [${entry.transform}]` }));
}

export function warningLine(problem: Problem, colors: Colors): string {
  return colors.yellow(printable(describeProblem({ ...problem, message: `warning: ${problem.message}` })));
}

const PASSED_OVER_NOTES: Record<PassedOverKind, string> = {
  submodule: 'submodule',
  vendored: 'vendored',
  skipped: 'Foundry’s skip',
  mock: 'mock',
};

function passedOverLines({ passedOver = [] }: Report, isVerbose: boolean): string[] {
  const kinds = [...groupBy(passedOver, ({ kind }) => kind)].map(([kind, places]) => {
    const paths = places.map(({ path }) => path);
    return `${someOf(paths, isVerbose ? Infinity : 3)} (${PASSED_OVER_NOTES[kind]})`;
  });
  return kinds.length > 0
    ? [printable(`Passed over ${kinds.join('; ')}. To include a path, name it: solfix PATH.`)]
    : [];
}

/** Only the storage-layout transforms are counted while they are off. */
function offerLines(offers: readonly Skipped[]): string[] {
  if (offers.length === 0) return [];
  const ids = [...groupBy(offers, ({ transform }) => transform)].map(([id, { length }]) => `${id} (${length})`);
  return [
    `${count(offers.length, 'storage-layout fix is', 'storage-layout fixes are')} available: ${ids.join(', ')}.`,
    '`--enable storage-layout` turns them on. A contract that is already deployed cannot take them as an upgrade.',
  ];
}

function remedyFor(cause: LeftCause, places: readonly Skipped[], { fixes }: Report): string {
  if (cause === 'no-gain') return ' (--ignore-gain makes those that are safe)';
  const hasStrings = cause === 'compiler-version' && places.some(({ transform }) => transform === 'custom-errors');
  return hasStrings && !fixes.some(({ transform }) => transform === 'short-revert-strings')
    ? ' (--enable short-revert-strings shortens long revert strings instead)'
    : '';
}

/** A fix that no compiler has seen is on disk all the same, so the user must hear of it. */
function uncompiledLines({ written, fixes, verification }: Report): string[] {
  const unseen = verification ? verification.evidence.filter(({ evidence }) => evidence === 'not compiled') : fixes;
  if (!written) return [];
  const causeFor = ({ file }: { file: string }): string =>
    verification
      ? (verification.unchecked.find((gap) => gap.file === file)?.reason ??
        'no build that was compiled to bytecode holds the file')
      : 'without --no-verify, --write compiles them';
  return [...groupBy<{ file: string }, string>(unseen, causeFor)].map(([cause, own]) => {
    const files = someOf([...new Set(own.map(({ file }) => file))], MAX_FILES_NAMED);
    return printable(
      `${count(own.length, 'fix was', 'fixes were')} written without being compiled, in ${files}: ${cause}.`,
    );
  });
}

function headline({ fixes, skipped, changes, filesSearched, written }: Report): string {
  if (filesSearched === 0) return 'No file was searched.';
  const searched = count(filesSearched, 'file');
  const isDropped = skipped.some(({ reason }) => reason === 'failed-verification');
  if (fixes.length === 0) return isDropped ? 'No fix passed verification.' : `Nothing to fix in ${searched}.`;
  const work = `${count(fixes.length, 'fix', 'fixes')} in ${count(changes.length, 'file')} (${searched} searched)`;
  return written ? `Made ${work}:` : `Found ${work}:`;
}

/** Unless asked for all, the first place of each rule stands for the rest. */
function adviceLines({ advice }: Report, colors: Colors, isVerbose: boolean): string[] {
  const lines = [...groupBy(advice, ({ rule }) => rule)].flatMap(([rule, places]) => {
    const shown = isVerbose ? places : places.slice(0, 1);
    const rest = places.length > shown.length ? ' (the first is shown; --verbose lists each)' : '';
    const heading = `${String(places.length).padStart(6)}  ${colors.cyan(rule)}${rest}`;
    return [heading, ...shown.map((place) => `        ${printable(describeProblem(place))}`)];
  });
  return advice.length > 0
    ? [
        `Advice on ${count(advice.length, 'place')} (\`solfix explain ID\` says more; --skip advice hides it):`,
        ...lines,
      ]
    : [];
}

export function summaryLines(report: Report, colors: Colors, isVerbose: boolean): string[] {
  const { fixes } = report;
  const offers = report.skipped.filter(({ reason }) => reason === 'not-enabled');
  const skipped = report.skipped.filter(({ reason }) => reason !== 'not-enabled');
  const row = (number: number, text: string): string => `${String(number).padStart(6)}  ${text}`;
  const lines = [colors.bold(headline(report))];
  for (const [id, own] of [...groupBy(fixes, ({ transform }) => transform)].sort(
    ([, a], [, b]) => b.length - a.length,
  )) {
    const effect = own[0]?.effect ?? 'none';
    const note = effect === 'none' ? '' : colors.yellow(`  ${EFFECT_NOTES[effect]} (--skip ${effect} leaves these)`);
    lines.push(row(own.length, colors.green(id) + note));
  }
  lines.push(...uncompiledLines(report).map((line) => colors.yellow(line)));
  if (skipped.length > 0) {
    lines.push(`Left ${count(skipped.length, 'place')}${isVerbose ? '' : ' (--verbose lists each, with its cause)'}:`);
    for (const { cause, places, note } of byCause(skipped)) {
      lines.push(row(places.length, note + remedyFor(cause, places, report)));
    }
  }
  lines.push(...passedOverLines(report, isVerbose), ...offerLines(offers), ...adviceLines(report, colors, isVerbose));
  if (fixes.length > 0 && !report.written) lines.push('Nothing was written. `solfix --write` makes these fixes.');
  return lines;
}
