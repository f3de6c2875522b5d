// The program of action.yml. Inputs arrive as variables and become arguments, with no shell in between.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { takeToken } from '../bot/access.js';
import type { BotResult } from '../bot/session.js';
import { annotationsFor, sarifFor } from '../pipeline/ci-reports.js';
import { fix } from '../pipeline/fix.js';
import { UsageError } from '../project/problem.js';
import { fitted } from '../report/markdown-fit.js';
import { blocks, text } from '../report/markdown-text.js';
import { markdownReport } from '../report/markdown.js';
import { command } from '../report/workflow-commands.js';
import { defineBotCommands } from './bot-commands.js';
import { exitCodeOf, printOutcome } from './fix-command.js';
import * as flags from './flags.js';
import { launch } from './launch.js';
import { print } from './terminal.js';

// A runner drops a larger summary.
const SUMMARY_LIMIT = 1024 * 1024;

const SHARED = ['only', 'enable', 'skip', 'config'];
/** The inputs of each mode that are flags of the same name. */
const INPUTS = new Map([
  ['pr', [...SHARED, 'repo', 'dry-run', 'base', 'branch', 'title', 'labels', 'draft', 'test-command']],
  ['suggest', [...SHARED, 'repo', 'dry-run', 'pr', 'max-suggestions']],
  ['check', [...SHARED, 'since', 'sarif-file']],
]);
const SWITCHES = ['draft', 'dry-run'];

function input(name: string): string {
  return process.env[`INPUT_${name.toUpperCase().replaceAll('-', '_')}`]?.trim() ?? '';
}

function lines(name: string): string[] {
  return input(name)
    .split('\n')
    .flatMap((line) => line.trim() || []);
}

function flagFor(name: string): string[] {
  const value = input(name);
  if (!SWITCHES.includes(name)) return value ? [`--${name}=${value}`] : [];
  if (!/^(true|false|)$/i.test(value)) throw new UsageError(`the input ${name} must be true or false`);
  return value.toLowerCase() === 'true' ? [`--${name}`] : [];
}

function argumentsFromInputs(): string[] {
  const mode = input('mode');
  const own = INPUTS.get(mode);
  if (!own) throw new UsageError(`the input mode must be pr, suggest or check, not "${mode}"`);
  const stray = [...INPUTS.values()].flat().find((name) => !own.includes(name) && flagFor(name).length > 0);
  if (stray) throw new UsageError(`the input ${stray} does not apply to mode ${mode}`);
  return [mode, ...own.flatMap(flagFor), ...lines('args'), '--', ...lines('paths')];
}

/** No output holds text from the project, so none can break out of its line. */
function publish(outputs: Record<string, string | number>, summary: string): void {
  const { GITHUB_OUTPUT, GITHUB_STEP_SUMMARY } = process.env;
  const assignments = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
  if (GITHUB_OUTPUT) appendFileSync(GITHUB_OUTPUT, assignments.join(''));
  if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, `${fitted(summary, SUMMARY_LIMIT - 1)}\n`);
}

function publishResult({ outcome, message, pull, fixes, body = '' }: BotResult): void {
  const url = pull ? new URL(pull.html_url).href : '';
  if (outcome === 'paused') print(command('warning', message, { title: 'solfix' }));
  publish(
    { outcome, fixes, 'pull-request-number': pull?.number ?? '', 'pull-request-url': url },
    blocks('## solfix', text(message), url && `<${url}>`, body),
  );
}

async function check(paths: string[], given: flags.SharedFlags & { sarifFile?: string }): Promise<void> {
  takeToken(process.env);
  const options = flags.optionsFrom(given, paths);
  const report = await fix(options);
  print(annotationsFor(report, options));
  printOutcome(report, given);
  if (given.sarifFile) {
    mkdirSync(dirname(resolve(given.sarifFile)), { recursive: true });
    writeFileSync(given.sarifFile, await sarifFor(report, options));
  }
  const fixes = report.fixes.length;
  publish({ outcome: fixes > 0 ? 'found' : 'nothing', fixes }, markdownReport({ ...report, diff: '' }));
  process.exitCode = exitCodeOf(report, true);
}

await launch(async () => {
  const program = new Command('solfix').exitOverride();
  defineBotCommands(program, publishResult);
  const checking = program
    .command('check')
    .argument('[paths...]')
    .option('--since <ref>')
    .option('--sarif-file <path>');
  flags.withVerifierFlags(flags.withSelectionFlags(checking).option('--verify'));
  flags.withGeneralFlags(flags.withCompilerFlags(checking)).action(check);
  await program.parseAsync(argumentsFromInputs(), { from: 'user' });
});
