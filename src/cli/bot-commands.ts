import { InvalidArgumentError, Option, type Command } from 'commander';
import { takeToken, withoutToken } from '../bot/access.js';
import type { PrOptions } from '../bot/pr-run.js';
import type { BotOptions, BotResult } from '../bot/session.js';
import type { SuggestOptions } from '../bot/suggest.js';
import { describeProblem } from '../project/problem.js';
import { printable, printableLines } from '../report/printable.js';
import { entryLine, warningLine } from '../report/summary.js';
import * as flags from './flags.js';
import { colorsFor, EXIT, inert, print, printError, printNotes, withProgress } from './terminal.js';

// GitHub's limits.
const MAX_TITLE_LENGTH = 256;
const MAX_LABEL_LENGTH = 50;
// Well below the 80 posts that GitHub allows in a minute.
const MAX_SUGGESTIONS = 50;

interface Flags extends flags.SharedFlags {
  readonly dryRun?: boolean;
  readonly report?: 'json';
}

type Own<Options> = Omit<Options, keyof BotOptions>;
export type OnResult = (result: BotResult) => void;

const ENVIRONMENT = `
Environment: GITHUB_TOKEN or GH_TOKEN; GITHUB_API_URL; GITHUB_REPOSITORY (by default, from the URL of origin).`;

function title(value: string): string {
  if (value.trim() && value.length <= MAX_TITLE_LENGTH && !/[\r\n]/.test(value)) return value.trim();
  throw new InvalidArgumentError(`Expected one line of up to ${MAX_TITLE_LENGTH} characters.`);
}

function labels(value: string, previous: string[] = []): string[] {
  const names = value.split(/[,\n]/).flatMap((name) => name.trim() || []);
  if (names.every(({ length }) => length <= MAX_LABEL_LENGTH)) return [...previous, ...names];
  throw new InvalidArgumentError(`A label has up to ${MAX_LABEL_LENGTH} characters.`);
}

function between(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function botCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('[paths...]', 'files, folders or globs (default: the project’s sources)')
    .addHelpText('after', ENVIRONMENT)
    .optionsGroup('GitHub:')
    .option('--repo <owner/name>', 'the repository, in place of GITHUB_REPOSITORY')
    .option('--dry-run', 'print what would be done, and change nothing')
    .addOption(new Option('--report <format>', 'what stdout carries').choices(['json']));
}

export function defineBotCommands(program: Command, onResult?: OnResult): void {
  const pr = botCommand(program, 'pr', 'open or update the pull request with verified fixes')
    .option('--base <branch>', 'the branch to fix (default: the repository’s default branch)')
    .option('--branch <name>', 'the branch that solfix owns and overwrites', 'solfix/gas')
    .option('--title <text>', 'the pull request’s title', title)
    .option('--labels <list>', 'labels to add, with commas between', labels)
    .option('--draft', 'open it as a draft');
  flags.withVerifierFlags(flags.withSelectionFlags(pr).optionsGroup('Verification:'));
  flags.withGeneralFlags(flags.withCompilerFlags(pr)).action(async (paths: string[], given: Flags & Own<PrOptions>) => {
    const { pullRequest } = await import('../bot/pr.js');
    await run((options) => pullRequest({ ...given, ...options }), paths, given, onResult);
  });

  const suggest = botCommand(program, 'suggest', 'post fixes as review suggestions on a pull request')
    .option('--pr <number>', 'the pull request (default: the one that the workflow runs for)', between(1, 2 ** 31))
    .option('--max-suggestions <n>', 'the most in one review; the rest are listed', between(0, MAX_SUGGESTIONS), 20);
  flags
    .withSelectionFlags(suggest)
    .optionsGroup('Verification:')
    .option('--verify', 'also execute both versions, and leave out the fixes that fail')
    .option('--offline', 'never install a missing compiler from npm');
  // It is refused with a reason, which says more than "unknown option".
  suggest.options.find(({ long }) => long === '--plugin')?.hideHelp();
  flags.withGeneralFlags(flags.withCompilerFlags(suggest));
  suggest.action(async (paths: string[], given: Flags & Own<SuggestOptions>) => {
    const { suggestFixes } = await import('../bot/suggest.js');
    await run((options) => suggestFixes({ ...given, ...options }), paths, given, onResult);
  });
}

async function run(
  work: (options: BotOptions) => Promise<BotResult>,
  paths: string[],
  given: Flags,
  onResult?: OnResult,
): Promise<void> {
  const token = takeToken(process.env);
  const notify = (note: string): void => printNotes(given.quiet ? [] : [printable(`solfix: ${note}`)]);
  const raw = await withProgress(!given.quiet, (onProgress) =>
    work({ ...flags.optionsFrom(given, paths), token, notify, onProgress }),
  );
  // A test command's output, or a source file, could hold the token too.
  const result = JSON.parse(withoutToken(JSON.stringify(raw), token)) as BotResult;
  const { outcome, skipped = [], errors = [], warnings = [] } = result;
  const left = skipped.filter(
    ({ reason }) => given.verbose || (reason === 'failed-verification' && outcome !== 'tests-failed'),
  );
  if (!given.quiet) {
    printNotes([
      ...warnings.map((problem) => warningLine(problem, colorsFor(process.stderr))),
      ...left.map((entry) => entryLine(entry, `left (${entry.cause}): `)),
    ]);
  }
  for (const problem of errors) printError(describeProblem(problem));
  print(given.report ? asJson(result, given) : inert(asText(result, given)));
  onResult?.(result);
  if (errors.length > 0) process.exitCode = EXIT.failed;
  else if (outcome === 'tests-failed') process.exitCode = EXIT.found;
}

function asText({ outcome, message, pull, body, preview }: BotResult, { dryRun }: Flags): string {
  const isShown = outcome === 'tests-failed' || (dryRun && outcome !== 'unchanged');
  const parts = [pull ? `${message}\n${pull.html_url}` : message, isShown && preview?.trim(), isShown && body];
  return `${printableLines(parts.filter(Boolean).join('\n\n')).join('\n')}\n`;
}

function asJson({ outcome, message, pull, fixes, errors = [] }: BotResult, { dryRun = false }: Flags): string {
  const pullRequest = pull ? { number: pull.number, url: pull.html_url } : null;
  return `${JSON.stringify({ version: 1, outcome, dryRun, message, pullRequest, fixes, errors }, null, 2)}\n`;
}
