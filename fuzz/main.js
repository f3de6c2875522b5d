// `npm run fuzz`: docs/fuzzing.md has the options.
import { parseArgs } from 'node:util';
import { diffOf } from '#src/report/diff.js';
import { programOf } from './program.js';
import { shrink } from './shrink.js';
import { DEFAULTS, FAILURES, tryPrograms } from './trial.js';

const BATCH = 20;
const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
const { values: flags } = parseArgs({
  options: {
    ...{ seed: text, count: text, effort: text, solc: text, only: text, enable: text, plugin: text, format: text },
    ...{ 'via-ir': flag, 'no-shrink': flag, print: flag, verbose: flag },
  },
});
const [first, count] = [Number(flags.seed ?? 1), Number(flags.count ?? 5000)];
const options = {
  solc: flags.solc ?? DEFAULTS.solc,
  effort: Number(flags.effort ?? DEFAULTS.effort),
  only: flags.only?.split(','),
  enable: flags.enable?.split(','),
  plugins: flags.plugin && [flags.plugin],
  viaIR: flags['via-ir'],
  ...(flags.format && { format: flags.format }),
};
if (![first, count].every(Number.isInteger) || !(options.effort > 0)) {
  throw new RangeError('--seed and --count take whole numbers, and --effort a positive one');
}

async function showFailure(seed, source, failure) {
  const attempt = async (candidate) => (await tryPrograms([candidate], options))[0];
  const stillFails = async (candidate) => (await attempt(candidate)).verdict === failure.verdict;
  console.log(`seed ${seed}: ${failure.verdict}: ${failure.message}`);
  if (flags['no-shrink']) return;
  const before = await shrink(source, stillFails);
  const { after = before, message = failure.message } = await attempt(before);
  console.log(`\n${before}\n${diffOf({ file: `seed-${seed}.sol`, before, after })}\n${message}\n`);
}

const verdicts = {};
const transforms = {};
let [done, calls, isStopped] = [0, 0, false];
// An interrupted run still says what it has tried.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (isStopped = true));
while (done < count && !isStopped) {
  const seeds = Array.from({ length: Math.min(BATCH, count - done) }, (_, index) => first + done + index);
  const sources = seeds.map(programOf);
  if (flags.print) console.log(sources.join('\n'));
  for (const [index, result] of (await tryPrograms(sources, options)).entries()) {
    verdicts[result.verdict] = (verdicts[result.verdict] ?? 0) + 1;
    calls += result.calls ?? 0;
    for (const { transform, hasRun } of result.fixes) {
      const tally = (transforms[transform] ??= { fixes: 0, executed: 0 });
      tally.fixes++;
      tally.executed += Number(hasRun);
    }
    if (FAILURES.includes(result.verdict)) await showFailure(seeds[index], sources[index], result);
    else if (flags.verbose && result.message) console.log(`seed ${seeds[index]}: ${result.verdict}: ${result.message}`);
  }
  done += seeds.length;
  if (flags.verbose || process.stderr.isTTY) console.error(`${done} of ${count}`);
}

const summary = Object.entries(verdicts).map(([verdict, number]) => `${number} ${verdict}`);
console.log(
  `seeds ${first} to ${first + done - 1}: ${summary.sort((a, b) => parseInt(b) - parseInt(a)).join(', ')}; ${calls} calls`,
);
for (const [id, { fixes, executed }] of Object.entries(transforms).sort()) {
  console.log(`  ${id.padEnd(28)}${String(fixes).padStart(6)} fixes${String(executed).padStart(7)} executed`);
}
if (FAILURES.some((verdict) => verdicts[verdict])) process.exitCode = 1;
