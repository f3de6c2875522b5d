// The catalogue as text: for `list` and `explain`, and for the pages under docs/transforms.
import { join } from 'node:path';
import { readConfigText } from '../project/disk.js';
import { OWN_MANIFEST } from '../project/own-package.js';
import { isOnByDefault, type Transform } from '../rewrite/transform.js';
import { diffOf } from './diff.js';
import { EFFECT_NOTES } from './summary.js';

/** The change in gas that one example's rewrite makes with one compiler. */
export interface Measurement {
  readonly compiler: string;
  readonly call: number;
  readonly deployment: number;
  /** Whether solfix makes the rewrite with that compiler, without --ignore-gain. */
  readonly isApplied: boolean;
}

/** By transform and then by example, as `npm run gas` writes it. */
export type Measurements = Record<string, Record<string, Measurement[]> | undefined>;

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

export function catalogueText(transforms: readonly Transform[]): string {
  const rows = transforms.map((transform) => [
    transform.id,
    isOnByDefault(transform) ? 'on' : 'off',
    transform.effect,
    transform.group ?? '',
    transform.summary,
  ]);
  const all = [['ID', 'DEFAULT', 'EFFECT', 'GROUP', 'SUMMARY'], ...rows];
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
  const examples = Object.entries((JSON.parse(ownFile('transforms', 'gas.json') ?? '{}') as Measurements)[id] ?? {});
  if (examples.length === 0) return [];
  const signed = (gas: number): string => (gas > 0 ? '+' : '') + gas.toLocaleString('en');
  const compilers = [...new Set(examples.flatMap(([, rows]) => rows.map(({ compiler }) => compiler)))];
  const cell = (row: Measurement | undefined): string =>
    row ? `${signed(row.call)} / ${signed(row.deployment)}${row.isApplied ? '' : ' (left)'}` : '';
  const rows = compilers.map((name) => [
    name,
    ...examples.map(([, own]) => cell(own.find(({ compiler }) => compiler === name))),
  ]);
  return [
    '## Measured gain',
    'Change in gas per call / per deployment, from `npm run gas`. "(left)" marks where solfix does not make the rewrite.',
    table([['Compiler', ...examples.map(([name]) => name)], ...rows]),
  ];
}

/** Markdown that reads as plain text. */
export function explanationOf(transform: Transform): string {
  const { id, summary, description = '' } = transform;
  const parts = [`# ${id}`, summary, status(transform), dedent(description), ...example(id), ...gain(id)];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
