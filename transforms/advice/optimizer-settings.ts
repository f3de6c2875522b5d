import { defineAdvice, oncePerProgram, semantics } from '../../src/toolkit.js';
import type { ContractDefinition, Measured, OptimizerTrial, Program, SourceFile } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'optimizer-settings',
  summary: 'The optimizer is off, or other `runs` measure better.',
  description: `
    Foundry, Hardhat 2 and Truffle leave the optimizer off unless it is asked for, and turning it on usually saves more
    than all rewrites together. The rule says so once for each build. If you deploy with other settings than solfix
    reads, give them with \`--optimizer-runs\`.

    With \`--verify\` it also compiles and executes the largest of the compiled contracts at one other setting: 200 runs
    if the optimizer is off, fewer if the contract is near the size limit, and otherwise 10,000. It reports more runs
    only if the contract still fits and the dearer deployment is earned back within that many calls. Nothing is
    measured where the project's own compiler version is not at hand.`,
  needs: 'trial',

  *run(file, program, measured) {
    const tried = measured.find(({ trial }) => trial);
    const contract = tried?.path === file.path ? file.contracts.find(({ name }) => name === tried.name) : undefined;
    const message = tried?.trial && verdictOn(tried, tried.trial);
    if (contract && message) yield { at: contract, message };

    const { build } = program.sourceOf(file);
    const first = isUnoptimized(program, file) ? firstUnoptimized(program).get(build.root) : undefined;
    if (first?.file !== file || (message && !tried.compiler.optimizer)) return;
    const setting = build.tool === 'foundry' ? '`optimizer = true`' : '`optimizer: { enabled: true }`';
    yield {
      at: first,
      message:
        'the optimizer is off, which makes every contract larger and every call dearer; ' +
        `set ${setting} in the build’s configuration (--verify measures the difference)`,
    };
  },
});

/** Without a configuration that can be read, the settings are not known. */
function isUnoptimized(program: Program, file: SourceFile): boolean {
  const { build } = program.sourceOf(file);
  return (
    build.tool !== 'none' &&
    !build.opaqueConfig &&
    !build.guess &&
    semantics.compilersOf(program, file)[0]?.optimizer === false
  );
}

/** By the root of its build. */
const firstUnoptimized = oncePerProgram((program) => {
  const firsts = new Map<string, ContractDefinition>();
  for (const file of program.files) {
    const { build, isTarget } = program.sourceOf(file);
    if (!isTarget || firsts.has(build.root) || !isUnoptimized(program, file)) continue;
    const contract = file.contracts.find(({ kind }) => kind === 'contract');
    if (contract) firsts.set(build.root, contract);
  }
  return firsts;
});

function verdictOn(built: Measured, { runs, size, deployment, call }: OptimizerTrial): string | undefined {
  const { name, compiler } = built;
  const figure = (number: number): string => Math.abs(number).toLocaleString('en');
  const change = (number: number): string => `${figure(number)} gas ${number > 0 ? 'more' : 'less'}`;
  const effect =
    `at ${figure(runs)} optimizer ${runs === 1 ? 'run' : 'runs'} ${name} measures ${figure(size)} bytes ${size > 0 ? 'larger' : 'smaller'}, ` +
    `${change(deployment)} to deploy and ${change(call)} in the median function`;
  if (!compiler.optimizer) return `the optimizer is off; ${effect}, so turn it on`;
  if (runs < compiler.runs) return size < 0 ? `${effect}; lower the runs if you need the room` : undefined;
  const calls = Math.max(1, Math.ceil(deployment / -call));
  if (call >= 0 || calls > runs || built.size + size > built.limit) return undefined;
  return `${effect}; raise the runs from ${figure(compiler.runs)} if it will get more than ${figure(calls)} calls`;
}
