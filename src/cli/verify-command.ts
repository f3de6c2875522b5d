import { Option, type Command } from 'commander';
import { describeProblem } from '../project/problem.js';
import { verificationText } from '../report/gas-table.js';
import { warningLine } from '../report/summary.js';
import { count } from '../report/wording.js';
import type { VerifyReport } from '../pipeline/verify.js';
import {
  list,
  optionsFrom,
  withCompilerFlags,
  withGeneralFlags,
  withVerifierFlags,
  type SharedFlags,
} from './flags.js';
import { FORMATS } from './formats.js';
import { colorsFor, EXIT, print, printError, printNotes, withProgress } from './terminal.js';

interface Flags extends SharedFlags {
  readonly base: string;
  readonly report?: Exclude<keyof typeof FORMATS, 'sarif' | 'github'>;
}

const EXIT_CODES = `
Exit codes: 0 no difference found; 1 a difference, or the build or the tests fail; 2 a file could not be compared.`;

export function defineVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description('compare the working tree with a git ref: behaviour, gas and size')
    .argument('[paths...]', 'files, folders or globs (default: the project’s sources)')
    .optionsGroup('Comparison:')
    .option('--base <ref>', 'the commit to compare with', 'HEAD')
    .option('--enable <list>', 'effects that the edits are meant to have: storage-layout, abi, accepts-ether', list)
    .option('--skip <list>', 'revert-data: a revert string that became a custom error counts as a difference', list)
    .addOption(new Option('--report <format>', 'what stdout carries').choices(['json', 'markdown', 'html', 'diff']))
    .addHelpText('after', EXIT_CODES);
  withGeneralFlags(withCompilerFlags(withVerifierFlags(command))).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { verify } = await import('../pipeline/verify.js');
  const report = await withProgress(!flags.quiet, (onProgress) =>
    verify({ ...optionsFrom(flags, paths), base: flags.base, onProgress }),
  );
  print(flags.report ? await FORMATS[flags.report](report) : `${summary(report, flags, process.stdout)}\n`);
  if (flags.report && !flags.quiet) printNotes([summary(report, flags, process.stderr)]);
  if (!flags.quiet) printNotes(report.warnings.map((problem) => warningLine(problem, colorsFor(process.stderr))));
  for (const problem of report.errors) printError(describeProblem(problem));
  const { differences, failures, tests } = report.verification;
  const isFound = differences.length > 0 || failures.length > 0 || tests?.outcome === 'failed';
  if (!report.passed) process.exitCode = isFound ? EXIT.found : EXIT.failed;
}

function summary({ changes, verification }: VerifyReport, flags: Flags, stream: NodeJS.WriteStream): string {
  const headline =
    changes.length > 0
      ? `${count(changes.length, 'file')} changed since ${flags.base}.`
      : `No Solidity source differs from ${flags.base}.`;
  return `${headline}\n\n${verificationText(verification, colorsFor(stream), flags.verbose)}`.trimEnd();
}
