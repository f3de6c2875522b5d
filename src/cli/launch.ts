// Runs a program of solfix's, and turns whatever it throws into a message and an exit code.
import { CommanderError } from 'commander';
import { relativePath } from '../project/disk.js';
import { causeOf, ConfigError, describeProblem, UsageError } from '../project/problem.js';
import { EXIT, printError } from './terminal.js';
import { tuneV8 } from './v8-tuning.js';

for (const stream of [process.stdout, process.stderr]) {
  // A reader that has seen enough, such as `head`, is no fault.
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) printError(`solfix: cannot write the output: ${causeOf(error)}`);
    process.exitCode = EXIT.failed;
  });
}

function describe(error: unknown): string {
  if (error instanceof ConfigError) {
    return describeProblem({ ...error.problem, file: relativePath(process.cwd(), error.problem.file) });
  }
  if (error instanceof UsageError) return `solfix: ${error.message}`;
  return `solfix: internal error: ${causeOf(error)}; SOLFIX_DEBUG=1 shows where`;
}

export async function launch(program: () => Promise<unknown>): Promise<void> {
  tuneV8();
  try {
    await program();
  } catch (error) {
    if (process.env.SOLFIX_DEBUG) throw error;
    if (!(error instanceof CommanderError)) printError(describe(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.done : EXIT.failed;
  }
}
