// Times solfix side by side with solhint's gas rules and forge lint: `npm run bench -- [--rounds N] [parts...]`.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CLI, copy, installed, median, printTable, PROJECTS, scratchFolder, shimFor } from './projects.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { rounds: { type: 'string' } } });
const ROUNDS = Number(values.rounds ?? 3);
const GAS_RULES = readdirSync(join(installed('solhint'), 'lib/rules/gas-consumption'))
  .filter((name) => name.startsWith('gas-'))
  .map((name) => name.replace('.js', ''));

const cache = scratchFolder();
const peakFile = join(cache, 'peak');
const REPORT_PEAK = `data:text/javascript,import fs from 'node:fs';
  process.on('exit', () => fs.writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)))`;

function seconds(cwd, command, args) {
  const start = performance.now();
  const env = { ...process.env, SOLFIX_CACHE_DIR: cache };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0 || stdout + stderr === '') throw new Error(`${command} ${args.join(' ')}: ${stderr}`);
  return (performance.now() - start) / 1000;
}

const solfix = (cwd, ...args) => seconds(cwd, process.execPath, [CLI, '--dry-run', ...args]);

function solhint(cwd) {
  const rules = Object.fromEntries(GAS_RULES.map((rule) => [rule, 'warn']));
  writeFileSync(join(cwd, '.solhint.json'), JSON.stringify({ rules }));
  return seconds(cwd, process.execPath, [join(installed('solhint'), 'solhint.js'), '--disc', '--noPoster', '**/*.sol']);
}

/** The native binary, without npm's launcher. It gets a copy, since its foundry.toml would change solfix's run. */
function forgeLint(name) {
  const cwd = scratchFolder();
  copy(installed(name), join(cwd, 'src'));
  const solc = shimFor(installed(PROJECTS[name].solc));
  writeFileSync(join(cwd, 'foundry.toml'), `[profile.default]\nsolc = ${JSON.stringify(solc)}\noptimizer = true\n`);
  const platform = `${process.platform}-${process.arch.replace('x64', 'amd64')}`;
  const forge = join(installed(`@foundry-rs/forge-${platform}`), 'bin/forge');
  const lint = () => seconds(cwd, forge, ['lint', '--severity', 'gas', '--offline']);
  // Its first run compiles the project, and is not timed.
  lint();
  return lint;
}

/** The median time of each, taken in turns so that a busy spell hits all alike. */
function timed(runs) {
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(runs).map((run) => run()));
  return Object.keys(runs).map((label, index) => [label, median(rounds.map((times) => times[index]))]);
}

function againstPeers(name) {
  const cwd = copy(installed(name));
  solhint(cwd);
  let edits = 0;
  const edited = () => {
    appendFileSync(
      join(cwd, 'token/ERC20/extensions/ERC20Capped.sol'),
      `contract Edit${++edits} { uint256 n; function f() external { n++; } }\n`,
    );
    return solfix(cwd);
  };
  solfix(cwd);
  const times = timed({
    'solhint, gas rules': () => solhint(cwd),
    'solfix --no-cache': () => solfix(cwd, '--no-cache'),
    'solfix, one file edited': edited,
    'solfix, nothing changed': () => solfix(cwd),
    'forge lint': forgeLint(name),
  });
  const rows = times.map(([label, time]) => [label, time.toFixed(2), (times[0][1] / time).toFixed(1)]);
  printTable([name, 'seconds', 'times as fast as solhint'], rows);
}

/** Compares a source with ten times as much, which `make` lays out in a folder. */
function scaling(title, make) {
  const rows = [1, 10].map((scale) => {
    const cwd = make(scale);
    const names = readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith('.sol'));
    const lines = names.reduce((sum, name) => sum + readFileSync(join(cwd, name), 'utf8').split('\n').length, 0);
    const args = ['--import', REPORT_PEAK, CLI, '--dry-run', '--no-cache'];
    const [[, time]] = timed({ solfix: () => seconds(cwd, process.execPath, args) });
    rmSync(cwd, { recursive: true });
    return { lines, time, peak: Math.round(Number(readFileSync(peakFile, 'utf8')) / 1024) };
  });
  printTable(
    [title, 'seconds', 'ratio', 'peak MB'],
    rows.map(({ lines, time, peak }) => [`${lines} lines`, time.toFixed(2), (time / rows[0].time).toFixed(1), peak]),
  );
}

/** Gives each copy its own private and parameter names, so that no work on one copy can serve another. */
const distinct = (text, index) =>
  text.replace(/\b_[a-z]\w*|\b(account|amount|data|value)\b(?!:)(?<!\.value)/g, `$&${index}x`);

function copies(scale) {
  const cwd = scratchFolder();
  for (let index = 0; index < scale; index++) {
    const folder = copy(installed('openzeppelin-4'), join(cwd, `copy${index}`));
    for (const name of readdirSync(folder, { recursive: true }).filter((entry) => entry.endsWith('.sol'))) {
      writeFileSync(join(folder, name), distinct(readFileSync(join(folder, name), 'utf8'), index));
    }
  }
  return cwd;
}

function flattened(scale) {
  const contract = (index) => `contract Ledger${index} {
    uint256 public total${index} = 0;
    uint256[] internal entries${index};

    function add(uint256[] memory amounts) external {
        require(amounts.length > 0, "Ledger: batch ${index} is empty");
        for (uint256 i = 0; i < amounts.length; i++) {
            require(amounts[i] <= ${index + 1} ether, "Ledger: too much");
            entries${index}.push(amounts[i]);
        }
    }

    function recount() external {
        for (uint256 i = 0; i < entries${index}.length; i++) {
            total${index} += entries${index}[i];
        }
    }
}

`;
  const cwd = scratchFolder();
  const contracts = Array.from({ length: scale * 106 }, (_, index) => contract(index));
  writeFileSync(join(cwd, 'Flat.sol'), `pragma solidity 0.8.19;\n\n${contracts.join('')}`);
  return cwd;
}

function places(scale) {
  const indexes = Array.from({ length: scale * 15 }, (_, index) => index);
  const variables = indexes.map((index) => `    uint256 limit${index};\n`);
  const checks = indexes.map((index) => `        require(limit${index} > 1);\n        emit Seen(limit${index});\n`);
  const cwd = scratchFolder();
  const body = `    event Seen(uint256 limit);\n${variables.join('')}\n    function check() external {\n${checks.join('')}    }\n`;
  writeFileSync(join(cwd, 'Limits.sol'), `pragma solidity 0.8.19;\n\ncontract Limits {\n${body}}\n`);
  return cwd;
}

const PARTS = {
  'openzeppelin-5': () => againstPeers('openzeppelin-5'),
  'openzeppelin-4': () => againstPeers('openzeppelin-4'),
  copies: () => scaling('copies of OpenZeppelin 4.9.6', copies),
  flattened: () => scaling('one file, dense with fixes', flattened),
  places: () => scaling('one function, with 15 and 150 storage fixes', places),
};
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!PARTS[part]) throw new Error(`"${part}" is none of ${Object.keys(PARTS).join(', ')}`);
  PARTS[part]();
  console.log();
}
