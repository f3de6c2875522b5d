// Measures `solfix --verify` on code that others wrote: `npm run bench:verify [-- presets|layerzero]`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fix } from '#src/index.js';
import { SourceFile } from '#src/syntax/source-file.js';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';
import { copy, installed, scratchFolder } from './projects.js';

const COMPILER = { version: '0.8.19', optimizer: true, runs: 200, viaIR: false };
const solidityIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.sol'))
    .map((name) => join(folder, name));

/** By the folder that it is copied from, and the files in it that the project starts from. */
const PROJECTS = {
  presets: { from: installed('openzeppelin-4'), roots: /presets/ },
  layerzero: { from: join(installed('@layerzerolabs/solidity-examples'), 'contracts'), roots: /./ },
};

/** The files with all that they import, as the compiler takes them. */
function withImports(paths, modules) {
  const files = new Map();
  for (const path of (paths = new Set(paths))) {
    const text = readFileSync(path, 'utf8');
    const imports = new SourceFile(path, text).imports.map(({ value: written }) => [
      written,
      join(written.startsWith('.') ? dirname(path) : modules, written),
    ]);
    files.set(path, { path, file: path, text, imports: new Map(imports) });
    for (const [, imported] of imports) paths.add(imported);
  }
  return [...files.values()];
}

function setUp({ from, roots }, cwd) {
  const modules = join(cwd, 'node_modules');
  for (const name of ['@openzeppelin/contracts', 'erc721a']) copy(installed(name), join(modules, name));
  symlinkSync(solcPackage(`solc-${COMPILER.version}`), join(modules, 'solc'));
  const starts = solidityIn(from).filter((path) => roots.test(relative(from, path)));
  for (const { path } of withImports(starts, modules).filter((file) => file.path.startsWith(from))) {
    const target = join(cwd, 'src', relative(from, path));
    mkdirSync(dirname(target), { recursive: true });
    cpSync(path, target);
  }
  const settings = `solc = "${COMPILER.version}"\noptimizer = true\nlibs = ["node_modules"]\n`;
  writeFileSync(join(cwd, 'foundry.toml'), `[profile.default]\n${settings}`);
}

/** Each runs in a process of its own, so that it starts cold and its peak memory is its own. */
const TASKS = {
  async compile(cwd) {
    const own = solidityIn(join(cwd, 'src'));
    const files = withImports(own, join(cwd, 'node_modules'));
    const { errors } = await compileSources(files, COMPILER, solcPackage(`solc-${COMPILER.version}`));
    if (errors.length > 0) throw new Error(errors[0].message);
    return { lines: own.reduce((sum, path) => sum + readFileSync(path, 'utf8').split('\n').length - 1, 0) };
  },
  async verify(cwd) {
    const { verification, skipped } = await fix({ cwd, verify: true, cache: false, offline: true });
    return { ...verification, skipped };
  },
};

function measure(task, cwd) {
  const started = performance.now();
  const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--task', task, cwd], {
    maxBuffer: 1 << 28,
  });
  return { ...JSON.parse(output), seconds: (performance.now() - started) / 1000 };
}

function report(name, compiled, verified) {
  const { evidence, contracts, differences, skipped } = verified;
  const executed = evidence.filter((fix) => fix.evidence === 'executed').length;
  const cost = ({ seconds, cpu, megabytes }) => `${seconds.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU, ${megabytes} MB`;
  const failed = skipped.filter(({ reason }) => reason === 'failed-verification');
  console.log(`${name}: ${compiled.lines} lines
  one compile  ${cost(compiled)}
  --verify     ${cost(verified)}
  executed     ${executed} of ${evidence.length} fixes (${Math.round((100 * executed) / evidence.length)}%)
  deployed     ${contracts.filter(({ deployment }) => deployment).length} of ${contracts.length} contracts
  calls        ${contracts.reduce((sum, { calls }) => sum + calls, 0)}
  differences  ${differences.length}, and ${failed.length} fixes failed verification`);
  for (const { name, notDeployed } of contracts) if (notDeployed) console.log(`    ${name}: ${notDeployed}`);
  for (const { file, line, message } of failed) console.log(`    ${file}:${line}: ${message}`);
}

const args = process.argv.slice(2);
if (args[0] === '--task') {
  const result = await TASKS[args[1]](args[2]);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(JSON.stringify({ ...result, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS >> 10 }));
} else {
  for (const name of args.length > 0 ? args : Object.keys(PROJECTS)) {
    const cwd = scratchFolder();
    setUp(PROJECTS[name], cwd);
    report(name, measure('compile', cwd), measure('verify', cwd));
  }
}
