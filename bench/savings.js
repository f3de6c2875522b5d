// What the default fixes save in whole contracts, as `--verify` measures it: `npm run bench:savings -- [names...]`.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Program } from '#src/analysis/program/program.js';
import { importsOf } from '#src/analysis/semantics/imports.js';
import { prepare } from '#src/pipeline/job.js';
import { copy, installed, median, printTable, ROOT, scratchFolder, solfix } from './projects.js';

/** A project of the OpenZeppelin 4.9.6 files that `pattern` matches, with what they import. */
async function openZeppelin(pattern) {
  const whole = copy(installed('openzeppelin-4'));
  copyFileSync(join(ROOT, 'bench/Governors.sol'), join(whole, 'Governors.sol'));
  const program = new Program((await prepare({ cwd: whole })).project);
  const part = scratchFolder();
  const files = program.files.filter(({ name }) => pattern.test(name)).flatMap((file) => importsOf(program, file));
  for (const { path, name } of files) copy(path, join(part, name));
  return part;
}

const SUBJECTS = {
  example: () => copy(join(ROOT, 'fixtures/projects/example')),
  presets: () => openZeppelin(/presets\//),
  governors: () => openZeppelin(/^Governors|TimelockController\.sol$/),
};

const share = ({ before, after }) => (after - before) / before;
const percent = (value) => (Number.isNaN(value) ? '' : `${(100 * value).toFixed(1)}%`);
const changedCalls = ({ functions }) =>
  functions.flatMap(({ isChanged, successful }) => (isChanged && successful) || []);

function row(label, contracts) {
  const sum = (side) => contracts.reduce((total, { size }) => total + size[side], 0);
  const size = { before: sum('before'), after: sum('after') };
  const calls = contracts.flatMap(changedCalls);
  const [middle, best] = [median(calls.map(share)), Math.min(...calls.map(share), 0)];
  const gas = (side) => (calls.length > 0 ? Math.round(median(calls.map((call) => call[side]))) : '');
  return [
    label,
    size.before,
    size.after,
    percent(share(size)),
    calls.length,
    gas('before'),
    gas('after'),
    percent(middle),
    percent(best),
  ];
}

const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUBJECTS)) {
  const flags = ['--verify', '--solc', installed('solc-0.8.19'), '--optimizer-runs', '200'];
  const { contracts } = solfix(await SUBJECTS[name](), flags).verification;
  const deployed = contracts.filter((contract) => contract.deployment && changedCalls(contract).length > 0);
  rows.push(...deployed.map((contract) => row(contract.name, [contract])), row(`**${name}**`, deployed));
}
printTable(
  ['', 'bytes before', 'after', 'change', 'changed functions', 'median gas before', 'after', 'median change', 'best'],
  rows,
);
