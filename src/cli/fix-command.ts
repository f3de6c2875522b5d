import { buffer } from 'node:stream/consumers';
import { Option, type Command } from 'commander';
import { describeProblem, UsageError } from '../project/problem.js';
import { verificationText } from '../report/gas-table.js';
import type { Report } from '../report/report.js';
import { entryLine, summaryLines, warningLine } from '../report/summary.js';
import { wasDropped } from '../rewrite/outcome.js';
import {
  optionsFrom,
  withCompilerFlags,
  withGeneralFlags,
  withSelectionFlags,
  withVerifierFlags,
  type SharedFlags,
} from './flags.js';
import { FORMATS } from './formats.js';
import { colorsFor, EXIT, inert, print, printError, printNotes, withProgress } from './terminal.js';

interface Flags extends SharedFlags {
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly report?: keyof typeof FORMATS;
  readonly stdinFilepath?: string;
}

export function defineFixCommand(command: Command): void {
  command
    .argument('[paths...]', 'files, folders or globs (default: the project’s sources)')
    .optionsGroup('Mode:')
    .addOption(new Option('--dry-run', 'print the diff and write nothing (the default)').conflicts(['write', 'check']))
    .addOption(new Option('--write', 'make the fixes').conflicts(['check', 'stdinFilepath']))
    .option('--check', 'list the fixes, and exit 1 if there are any')
    .addOption(new Option('--report <format>', 'what stdout carries').choices(Object.keys(FORMATS)))
    .option('--stdin-filepath <path>', 'read this file’s source from stdin, and print the result');
  withSelectionFlags(command).option('--since <ref>', 'only lines changed since a git ref');
  command
    .optionsGroup('Verification:')
    .option('--verify', 'also execute and measure both versions, and drop the fixes that fail')
    .option('--no-verify', 'skip even the compile check of --write');
  withGeneralFlags(withCompilerFlags(withVerifierFlags(command))).action(run);
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const { stdinFilepath: path } = flags;
  if (path !== undefined && paths.length > 0) throw new UsageError('--stdin-filepath takes no other paths');
  const stdin = path === undefined ? undefined : { path, content: await buffer(process.stdin) };
  const verify = command.getOptionValueSource('verify') === 'cli' ? flags.verify : undefined;
  const { fix } = await import('../pipeline/fix.js');
  const options = { ...optionsFrom(flags, paths), stdin, verify };
  const report = await withProgress(!flags.quiet, (onProgress) => fix({ ...options, onProgress }));

  const listsFixes = flags.check && !flags.report;
  if (flags.report) print(await Promise.resolve(FORMATS[flags.report](report, options)));
  else if (listsFixes) print(inert(report.fixes.map((entry) => `${entryLine(entry)}\n`).join('')));
  else if (stdin && !flags.dryRun) {
    // An editor replaces its buffer with the output, so the source comes back even when it cannot be fixed.
    if (report.changes[0]) print(report.changes[0].after);
    else process.stdout.write(stdin.content);
  } else if (!flags.write) print(FORMATS.diff(report));

  printOutcome(report, flags, !listsFixes);
  process.exitCode ||= exitCodeOf(report, flags.check);
}

export function exitCodeOf({ verification, errors, fixes }: Report, isCheck = false): number {
  const tests = verification?.tests?.outcome;
  if (errors.length > 0 || tests === 'failing') return EXIT.failed;
  return tests === 'broken' || (isCheck && fixes.length > 0) ? EXIT.found : EXIT.done;
}

/** The summary, warnings and errors of a run, on stderr. */
export function printOutcome(report: Report, { verbose = false, quiet }: SharedFlags, listsFixes = true): void {
  const colors = colorsFor(process.stderr);
  const { verification } = report;
  const isWithheld = (verification?.tests?.outcome ?? 'passed') !== 'passed';
  if (!quiet) {
    const failed = report.skipped.filter(wasDropped);
    const verified = verification && verificationText(verification, colors, verbose);
    printNotes([
      ...(verbose && listsFixes ? report.fixes.map((entry) => entryLine(entry)) : []),
      ...(verbose ? report.skipped.map((entry) => colors.dim(entryLine(entry, `left (${entry.cause}): `))) : []),
      ...report.warnings.map((problem) => warningLine(problem, colors)),
      ...(verbose || isWithheld ? [] : failed.map((entry) => colors.yellow(entryLine(entry, 'dropped: ')))),
      ...(verified ? [verified] : []),
      ...summaryLines(report, colors, verbose),
    ]);
  } else if (isWithheld) printError('solfix: the test command fails, so no fix was made');
  for (const problem of report.errors) printError(describeProblem(problem));
}
