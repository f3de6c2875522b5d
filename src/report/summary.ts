// The lines for a person at a terminal.
import type { Colors } from 'picocolors/types.js';
import { describeProblem } from '../project/problem.js';
import type { Entry, Skipped, SkipReason } from '../rewrite/outcome.js';
import type { Effect } from '../rewrite/transform.js';
import type { Report } from './report.js';
import { count, groupBy, printable } from './wording.js';

export const EFFECT_NOTES: Record<Effect, string> = {
  none: '',
  'revert-data': 'changes revert data',
  'storage-layout': 'changes the storage layout: not for a contract that is already deployed behind a proxy',
  abi: 'removes getters from the ABI',
  'accepts-ether': 'accepts ether where it was refused',
};

const REASON_NOTES: Record<SkipReason, string> = {
  unsafe: 'cannot be shown to be safe',
  'no-gain': 'would not pay with this compiler',
  'not-enabled': 'need a transform that is off',
  suppressed: 'turned off by a comment',
  'failed-verification': 'failed verification',
};

export function entryLine(entry: Entry, label = ''): string {
  return printable(describeProblem({ ...entry, message: `${label}${entry.message} [${entry.transform}]` }));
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
  if (skipped.length > 0) {
    lines.push(`Left ${count(skipped.length, 'place')}${isVerbose ? '' : ' (--verbose lists each, with its cause)'}:`);
    for (const [reason, places] of groupBy(skipped, (place) => place.reason)) {
      const remedy = reason === 'no-gain' ? ' (--ignore-gain makes those that are safe)' : '';
      lines.push(row(places.length, REASON_NOTES[reason] + remedy));
    }
  }
  lines.push(...offerLines(offers), ...adviceLines(report, colors, isVerbose));
  if (fixes.length > 0 && !report.written) lines.push('Nothing was written. `solfix --write` makes these fixes.');
  return lines;
}
