// Runs the project's own tests. They run in place, since only there do they find their tools, caches and dependencies.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isFile } from '../project/disk.js';
import { encode } from '../project/encoding.js';
import { causeOf, UsageError, type Problem } from '../project/problem.js';
import { ensureLater, putBack, writeTogether } from '../project/write.js';
import type { FileChange } from '../rewrite/outcome.js';
import type { TestRun } from './verification.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const KEPT_CHARACTERS = 8000;
const KEPT_LINES = 30;
const GRACE_MS = 500;

/** Runs the command on the files as they are. */
export async function testAsIs(command: string, cwd: string): Promise<TestRun> {
  const output = await failureOf(command, cwd, () => undefined);
  return { command, outcome: output === undefined ? 'passed' : 'failed', output: output ?? '' };
}

/** Runs the command with `changes` made, and on a failure without them too. The files end as they began. */
export async function testChanges(
  command: string,
  cwd: string,
  changes: readonly FileChange[],
): Promise<{ tests: TestRun | null; problems: Problem[] }> {
  const problems: Problem[] = [];
  let clearJournal: (() => void) | undefined;
  const apply = (): boolean => {
    if (problems.push(...writeTogether(changes)) > 0) return false;
    clearJournal = ensureLater(changes.map((change) => ({ ...change, before: change.after, after: change.before })));
    return true;
  };
  const undo = (): void => {
    if (clearJournal) problems.push(...changes.flatMap((change) => restore(change) ?? []));
    clearJournal?.();
    clearJournal = undefined;
  };
  const output = await failureOf(command, cwd, undo, apply);
  if (problems.length > 0) return { tests: null, problems };
  if (output === undefined) return { tests: { command, outcome: 'passed', output: '' }, problems };
  const original = await testAsIs(command, cwd);
  const isBroken = original.outcome === 'passed';
  const tests: TestRun = isBroken ? { command, outcome: 'broken', output } : { ...original, outcome: 'failing' };
  return { tests, problems };
}

/** Puts the original back. Should someone have edited the file meanwhile, their version is kept elsewhere. */
function restore({ path, file, before, after }: FileChange): Problem | undefined {
  const problem = (message: string): Problem => ({ file, line: 1, column: 1, message });
  try {
    const found = isFile(path) ? readFileSync(path) : undefined;
    const isForeign = found && ![before, after].some((text) => found.equals(encode(text)));
    const copy = isForeign ? join(mkdtempSync(join(tmpdir(), 'solfix-edited-')), basename(path)) : undefined;
    if (copy && found) writeFileSync(copy, found);
    putBack(path, before);
    return copy
      ? problem(`it was edited while the tests ran; it is as it began, and that version is in ${copy}`)
      : undefined;
  } catch (error) {
    return problem(`it still holds the fixes that were tested, since it could not be restored: ${causeOf(error)}`);
  }
}

/** The end of the command's output, if it fails. `cleanUp` runs however it ends, a signal to solfix included. */
async function failureOf(
  command: string,
  cwd: string,
  cleanUp: () => void,
  setUp = (): boolean => true,
): Promise<string | undefined> {
  let child: ChildProcess | undefined;
  let interruption: NodeJS.Signals | undefined;
  const finish = (): void => {
    if (child) stop(child);
    child = undefined;
    cleanUp();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('exit', finish);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    interruption = signal;
    finish();
    // The signal then takes its usual course, unless the program that uses the library handles it.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('exit', finish);
  try {
    if (!setUp()) return undefined;
    const running = spawn(command, {
      cwd,
      shell: true,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
    });
    child = running;
    let output = '';
    for (const stream of [running.stdout, running.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk: string) => (output = (output + chunk).slice(-KEPT_CHARACTERS)));
    }
    // A node that the tests leave running would hold the pipes open for ever.
    running.on('exit', () =>
      setTimeout(() => [running.stdout, running.stderr].map((pipe) => pipe.destroy()), GRACE_MS).unref(),
    );
    const [status] = (await once(running, 'close')) as [number | null];
    if (interruption) throw new UsageError(`the test command was interrupted by ${interruption}`);
    return status === 0
      ? undefined
      : stripVTControlCharacters(output).trimEnd().split('\n').slice(-KEPT_LINES).join('\n');
  } finally {
    finish();
  }
}

/** Ends the command with all that it started, which share its process group. */
function stop(child: ChildProcess): void {
  try {
    if (child.pid === undefined || process.platform === 'win32') child.kill();
    else process.kill(-child.pid, 'SIGTERM');
  } catch {
    // The group has ended already.
  }
}
