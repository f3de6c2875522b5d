// Holds the storage transforms to their promise: on every path, the same result and at most 25 gas more.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Common, Hardfork, Mainnet } from '@ethereumjs/common';
import { createEVM } from '@ethereumjs/evm';
import { getBytes, hexlify, Interface } from 'ethers';
import { fix } from '#src/index.js';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';
import { FUNCTIONS, storageProgram } from './storage-programs.js';

const TOLERANCE = 25;
const TRANSFORMS = ['cache-storage-reads', 'cache-array-length', 'hoist-storage-writes'];
const PIPELINES = [
  { optimizer: true, viaIR: false },
  { optimizer: true, viaIR: true },
  { optimizer: false, viaIR: false },
];
/** Each `a` and `b` with no, one and four iterations. The caller's list is never empty. */
const CALLS = [0, 1, 2].flatMap((a) => [0, 1, 2].flatMap((b) => [0, 1, 4].map((n) => [a, b, n, n > 1 ? [1, 2] : [1]])));

async function deployed(text, compiler) {
  const sources = [{ path: '/Sample.sol', file: 'Sample.sol', text }];
  const { contracts, errors } = await compileSources(sources, compiler, solcPackage('solc-0.8.26'));
  if (errors.length > 0) return { error: errors[0].message };
  const abi = new Interface(contracts[0].abi);
  const evm = await createEVM({ common: new Common({ chain: Mainnet, hardfork: Hardfork.Prague }) });
  const gasLimit = 30_000_000n;
  const { createdAddress: to } = await evm.runCall({ data: getBytes(`0x${contracts[0].creation.object}`), gasLimit });
  const run = async (name, values) =>
    (await evm.runCall({ to, data: getBytes(abi.encodeFunctionData(name, values)), gasLimit })).execResult;
  /** From the state after deployment, with every slot cold. */
  const call = async (name, values) => {
    await evm.journal.cleanup();
    evm.stateManager.originalStorageCache.clear();
    evm.journal.addAlwaysWarmAddress(to.toString());
    await evm.stateManager.checkpoint();
    const { exceptionError, executionGasUsed, returnValue, logs = [] } = await run(name, values);
    const seen = [returnValue, ...logs.map(([, , data]) => data), (await run('state', [])).returnValue];
    await evm.stateManager.revert();
    return { succeeded: !exceptionError, gas: Number(executionGasUsed), seen: seen.map(hexlify).join() };
  };
  return { call };
}

async function rewritten(text, { version, optimizer, viaIR }) {
  const cwd = mkdtempSync(join(tmpdir(), 'solfix-gas-'));
  try {
    writeFileSync(join(cwd, 'Sample.sol'), text);
    const optimizerRuns = optimizer ? 200 : 'off';
    const report = await fix({
      cwd,
      cache: false,
      only: TRANSFORMS,
      format: 'none',
      solc: version,
      optimizerRuns,
      viaIR,
    });
    return { ...report, after: report.changes[0]?.after ?? text };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The faults that one seed shows, with how many fixes were made and how much the best call saved. */
export async function gasTrial(seed) {
  const compiler = { version: '0.8.26', runs: 200, ...PIPELINES[seed % PIPELINES.length] };
  const before = storageProgram(seed);
  const { after, fixes, errors } = await rewritten(before, compiler);
  const faults = errors.map(({ message }) => message);
  if ((await rewritten(after, compiler)).fixes.length > 0) faults.push('a second run finds more');
  const result = { faults, before, after, fixes: fixes.length, bestSaving: 0 };
  const old = await deployed(before, compiler);
  const fixed = old.error ? old : await deployed(after, compiler);
  if (fixed.error && !old.error) faults.push(`the result does not compile: ${fixed.error}`);
  if (fixed.error) return result;

  const bodyOf = (text, name) => text.split(/^(?=function )/m).find((part) => part.startsWith(`function ${name}(`));
  const names = Array.from({ length: FUNCTIONS }, (_, index) => `f${index}`);
  for (const name of names.filter((next) => bodyOf(before, next) !== bodyOf(after, next))) {
    let worst = { extra: TOLERANCE };
    for (const values of CALLS) {
      const [a, b] = [await old.call(name, values), await fixed.call(name, values)];
      const call = `${name}(${JSON.stringify(values).slice(1, -1)})`;
      if (a.succeeded !== b.succeeded || a.seen !== b.seen) faults.push(`${call} behaves differently`);
      if (a.succeeded && b.gas - a.gas > worst.extra) worst = { call, extra: b.gas - a.gas };
      if (a.succeeded) result.bestSaving = Math.max(result.bestSaving, a.gas - b.gas);
    }
    if (worst.call) faults.push(`${worst.call} costs ${worst.extra} gas more`);
  }
  return result;
}
