// The analysis of one source file, for tests that ask it directly.
import { Program } from '#src/analysis/program/program.js';
import { prepare } from '#src/pipeline/job.js';
import { Sandbox } from '../sandbox.js';

export async function analysed(text) {
  const { root } = new Sandbox({ 'Case.sol': text });
  const program = new Program((await prepare({ cwd: root })).project);
  return { program, file: program.files[0] };
}
