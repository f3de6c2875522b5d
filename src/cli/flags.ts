// The flags that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { FixOptions } from '../pipeline/options.js';

export interface SharedFlags extends Omit<FixOptions, 'viaIR' | 'stdin' | 'paths' | 'cwd'> {
  readonly plugin?: string[];
  readonly viaIr?: boolean;
  readonly verbose?: boolean;
  readonly quiet?: boolean;
}

export function list(value: string, previous: string[] = []): string[] {
  const items = value
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError('Name at least one transform; `solfix list` shows them.');
  return [...previous, ...items];
}

function runs(value: string): number | 'off' {
  if (value !== 'off' && !/^\d+$/.test(value)) throw new InvalidArgumentError('Expected a whole number or "off".');
  return value === 'off' ? value : Number(value);
}

export function configOption(): Option {
  return new Option('--config <file>', 'use this in place of solfix.config.json');
}

export function pluginOption(): Option {
  const option = new Option('--plugin <file>', 'load further transforms from a module; may be repeated');
  return option.argParser((file: string, previous: string[] | undefined) => [...(previous ?? []), file]);
}

export function withSelectionFlags(command: Command): Command {
  return command
    .optionsGroup('What to fix:')
    .option('--only <list>', 'run just these: ids, groups, effects or "all", with commas between', list)
    .option('--enable <list>', 'run these as well', list)
    .option('--skip <list>', 'do not run these', list)
    .addOption(pluginOption())
    .option('--ignore-gain', 'also make sound rewrites that do not pay with this compiler')
    .addOption(
      new Option('--format <mode>', 'what prettier reformats (default: changed)').choices(['changed', 'file', 'none']),
    );
}

function seed(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('Expected a whole number of up to nine digits.');
  return Number(value);
}

export function withVerifierFlags(command: Command): Command {
  return command
    .option('--test-command <cmd>', 'the project’s own tests, which must pass on the result')
    .option('--seed <n>', 'picks the calls that both versions are sent', seed)
    .option('--offline', 'never install a missing compiler from npm');
}

export function withCompilerFlags(command: Command): Command {
  return command
    .optionsGroup('Compiler (by default, as the project configures it):')
    .option('--solc <version|path>', 'a version, a solc binary or a solc-js package')
    .option('--optimizer-runs <n|off>', 'the optimizer’s runs', runs)
    .option('--via-ir', 'the project compiles through the IR pipeline');
}

export function withGeneralFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .addOption(configOption())
    .option('--no-cache', 'neither read nor store results in the cache')
    .addOption(new Option('--verbose', 'list each fix, and each place that is left with its cause').conflicts('quiet'))
    .option('--quiet', 'print only the report and errors');
}

export function optionsFrom(flags: SharedFlags, paths: readonly string[]): FixOptions {
  return { ...flags, paths, plugins: flags.plugin, viaIR: flags.viaIr };
}
