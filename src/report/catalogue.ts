// The catalogue as text: for `list` and `explain`, and for the pages under docs/transforms.
import { join } from 'node:path';
import { readConfigText } from '../project/disk.js';
import { OWN_MANIFEST } from '../project/own-package.js';
import type { AdviceRule } from '../rewrite/advice.js';
import { isOnByDefault, type Transform } from '../rewrite/transform.js';
import { diffOf } from './diff.js';
import { EFFECT_NOTES } from './summary.js';
import { groupBy } from './wording.js';

/** The change in gas that one sample's rewrite makes with one compiler, as `npm run gas` writes it. */
interface Measurement {
  readonly shape: string;
  readonly compiler: string;
  readonly call: number;
  /** For the call that gains least, where the sample has one. */
  readonly worst?: number;
  readonly deployment: number;
  /** Whether solfix makes the rewrite with that compiler, without --ignore-gain. */
  readonly isApplied: boolean;
}

function ownFile(...parts: string[]): string | undefined {
  return readConfigText(join(OWN_MANIFEST, '..', ...parts));
}

/** Pads the columns of a Markdown table, so that it reads in a terminal too. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(3, ...rows.map((row) => row[column]?.length ?? 0)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(' | ')} |`;
  const [head = [], ...body] = rows;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

export function catalogueText(transforms: readonly Transform[], rules: readonly AdviceRule[]): string {
  const rows = transforms.map((transform) => [
    transform.id,
    isOnByDefault(transform) ? 'on' : 'off',
    transform.effect,
    transform.group ?? '',
    transform.summary,
  ]);
  const advice = rules.map(({ id, group, summary }) => [id, 'on', '', group, summary]);
  const all = [['ID', 'DEFAULT', 'EFFECT', 'GROUP', 'SUMMARY'], ...rows, ...advice];
  const pad = (cell: string, column: number): string =>
    cell.padEnd(Math.max(...all.map((row) => row[column]?.length ?? 0)));
  return all.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

export function dedent(text: string): string {
  const indent = /^\n( *)/.exec(text)?.[1] ?? '';
  return text.replaceAll(`\n${indent}`, '\n').trim();
}

function status(transform: Transform): string {
  const { id, effect, group } = transform;
  const state = isOnByDefault(transform) ? 'On by default.' : `Off by default: \`--enable ${id}\` turns it on.`;
  const note = effect === 'none' ? '' : ` (${EFFECT_NOTES[effect]})`;
  return `${state}${group ? ` Group: \`${group}\`.` : ''} Effect: \`${effect}\`${note}.`;
}

function example(id: string): string[] {
  const [before, after] = ['input', 'output'].map((side) => ownFile('fixtures', id, `example.${side}.sol`));
  if (before === undefined || after === undefined) return [];
  const lines = diffOf({ file: '', before, after }).trimEnd().split('\n').slice(3);
  return ['## Example', ['```diff', ...lines.map((line) => line.replace(/^@@.*/, ' …').trimEnd()), '```'].join('\n')];
}

function gain(id: string): string[] {
  const figures = JSON.parse(ownFile('transforms', 'gas', `${id}.json`) ?? '[]') as Measurement[];
  if (figures.length === 0) return [];
  const shapes = [...new Set(figures.map(({ shape }) => shape))];
  const signed = (gas: number): string => (gas > 0 ? '+' : '') + gas.toLocaleString('en');
  const calls = ({ call, worst }: Measurement): string =>
    signed(call) + (worst === undefined ? '' : ` to ${signed(worst)}`);
  const cell = (row: Measurement | undefined): string =>
    row ? `${calls(row)} / ${signed(row.deployment)}${row.isApplied ? '' : ' (left)'}` : '';
  const range = figures.some(({ worst }) => worst !== undefined)
    ? '\nA range ends with the call that gains least, such as one with a single iteration.'
    : '';
  const rows = [...groupBy(figures, ({ compiler }) => compiler)].map(([compiler, own]) => [
    compiler,
    ...shapes.map((shape) => cell(own.find((row) => row.shape === shape))),
  ]);
  return [
    '## Measured gain',
    `Change in gas per call / per deployment, from \`npm run gas ${id}\`.\n"(left)" marks where the rewrite needs \`--ignore-gain\`.${range}`,
    table([['Compiler', ...shapes], ...rows]),
  ];
}

/** Markdown that reads as plain text. */
export function explanationOf(transform: Transform): string {
  const { id, summary, description = '' } = transform;
  const parts = [`# ${id}`, summary, status(transform), dedent(description), ...example(id), ...gain(id)];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

/** The same for an advice rule. Its example is a fixture, whose comments say what the rule says. */
export function adviceExplanationOf({ id, summary, description }: AdviceRule): string {
  const source = ownFile('fixtures', id, 'example.advice.sol')?.split(/^\/\/ file: /m)[0];
  const code = source?.replace(/^(\/\/ (SPDX|fixture:)|pragma ).*\n/gm, '').trim();
  const parts = [
    `# ${id}`,
    summary,
    `Advice: it rewrites nothing and never changes the exit code. \`--skip ${id}\` turns it off.`,
    dedent(description),
    ...(code ? ['## Example', ['```solidity', code, '```'].join('\n')] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}
