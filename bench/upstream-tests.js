// Runs real projects' own Foundry tests before and after `--write`: `npm run corpus:tests -- [names...]`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkOut, printTable, ROOT, shimFor, solfix } from './projects.js';

// solc-js is too slow for the settings that these projects ship with, so both are built without the IR pipeline.
const SUITES = {
  solmate: {
    prepare(cwd) {
      writeFileSync(join(cwd, 'foundry.toml'), '[profile.default]\nsolc = "0.8.15"\noptimizer = true\n');
    },
    // Foundry 1.0 no longer runs tests that are meant to fail.
    args: ['--no-match-test', 'testFail'],
    env: {},
  },
  'v4-core': {
    prepare() {},
    // The suites that reach the changed code. Each of the others compiles the pool manager into itself again.
    args: ['--match-path', 'test/{PoolManager.t.sol,PoolManager.swap.t.sol,libraries/Pool.t.sol}'],
    env: { FOUNDRY_PROFILE: 'debug', FOUNDRY_OPTIMIZER: 'true', FOUNDRY_FFI: 'false' },
  },
};

/** Whether each test passes, by its name. */
function results({ cwd, solc }, { args }) {
  const all = ['test', '--offline', '--json', '--use', shimFor(solc), '--fuzz-seed', '1', '--fuzz-runs', '64', ...args];
  const options = { cwd, encoding: 'utf8', maxBuffer: 1 << 30 };
  const { stdout, stderr } = spawnSync(join(ROOT, 'node_modules/.bin/forge'), all, options);
  if (!stdout.includes('{')) throw new Error(`forge test: ${stdout}${stderr}`);
  const suites = Object.entries(JSON.parse(stdout.slice(stdout.indexOf('{'))));
  return new Map(
    suites.flatMap(([suite, { test_results: tests }]) =>
      Object.entries(tests).map(([test, { status }]) => [`${suite}.${test}`, status === 'Success']),
    ),
  );
}

const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES)) {
  const [project, suite, env] = [checkOut(name), SUITES[name], process.env];
  process.env = { ...env, ...suite.env, FOUNDRY_INVARIANT_RUNS: '8' };
  suite.prepare(project.cwd);
  const before = results(project, suite);
  const { fixes } = solfix(project.cwd, ['--write', '--solc', project.solc]);
  const after = results(project, suite);
  process.env = env;
  const passing = [...before.keys()].filter((test) => before.get(test));
  const broken = passing.filter((test) => !after.get(test));
  for (const test of broken) console.error(`${name}: ${test} no longer passes`);
  if (broken.length > 0 || passing.length === 0) process.exitCode = 1;
  rows.push([name, fixes.length, before.size, passing.length, passing.length - broken.length]);
}
printTable(['project', 'fixes', 'tests', 'pass before', 'of those, pass after'], rows);
