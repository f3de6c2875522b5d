import { setImmediate } from 'node:timers/promises';
import { createSpinner, type Spinner } from 'nanospinner';
import picocolors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import { encode } from '../project/encoding.js';
import { printable } from '../report/wording.js';
import { withoutCommands } from '../report/workflow-commands.js';

export const EXIT = { done: 0, found: 1, failed: 2 } as const;

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0';
  // Off a terminal `isTTY` is undefined, which would leave picocolors to guess, and it says yes on any CI.
  const isTerminal = TERM !== 'dumb' && ((stream.isTTY as boolean | undefined) ?? false);
  return picocolors.createColors(!NO_COLOR && (isForced || isTerminal));
}

/** Writes to stdout, with any bytes of the source that were not UTF-8 as they were. */
export function print(text: string): void {
  process.stdout.write(encode(text));
}

/** Text for a log that a workflow's runner may be reading, where a file's name could pass for a command. */
export function inert(text: string): string {
  return process.env.GITHUB_ACTIONS ? withoutCommands(text) : text;
}

export function printNotes(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(encode(inert(`${lines.join('\n')}\n`)));
}

export function printError(line: string): void {
  printNotes([colorsFor(process.stderr).red(printable(line))]);
}

/** Colours a diff only on a terminal, whatever the environment asks for: elsewhere it has to apply. */
export function colorDiff(diff: string): string {
  if (!process.stdout.isTTY) return diff;
  const { bold, cyan, green, red } = colorsFor(process.stdout);
  return diff.replace(/^[-+@].*$/gm, (line) => {
    const isHeader = /^(--- "?a|\+\+\+ "?b)\//.test(line);
    return (isHeader ? bold : line.startsWith('@') ? cyan : line.startsWith('+') ? green : red)(line);
  });
}

const QUIET_MS = 1000;
const FRAME_MS = 80;

/** Runs `work`, and on a terminal shows what it is doing once it has taken a second. */
export async function withProgress<T>(
  isWanted: boolean,
  work: (onProgress?: (activity: string) => Promise<void>) => Promise<T>,
): Promise<T> {
  if (!isWanted || !process.stderr.isTTY) return work();
  let spinner: Spinner | undefined;
  let text = '';
  let lastFrame = 0;
  const timer = setTimeout(() => (spinner = createSpinner(text, { stream: process.stderr }).start()), QUIET_MS);
  try {
    return await work(async (activity) => {
      text = printable(activity).slice(0, (process.stderr.columns || 80) - 4);
      if (Date.now() - lastFrame < FRAME_MS) return;
      lastFrame = Date.now();
      spinner?.update({ text });
      // The analysis never waits for anything, so timers only run if it is made to.
      await setImmediate();
    });
  } finally {
    clearTimeout(timer);
    spinner?.reset().clear();
    if (spinner) process.stderr.write('\x1b[?25h');
  }
}
