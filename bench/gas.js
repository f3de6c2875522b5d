// Measures what each transform saves: `npm run gas [ids...]`. Writes transforms/gas/<id>.json.
import { writeFileSync } from 'node:fs';
import { Common, Hardfork, Mainnet } from '@ethereumjs/common';
import { createEVM } from '@ethereumjs/evm';
import { Interface, getBytes } from 'ethers';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';
import { figuresFile, rewriteOf, samples } from './gas-samples.js';

/** Execution gas of the deployment, and of one call with cold storage. */
async function gasOf(text, sample, compiler) {
  const solc = solcPackage(sample.isNewest(compiler.version) ? 'solc' : `solc-${compiler.version}`);
  const { contracts, errors } = await compileSources(
    [{ path: '/Sample.sol', file: 'Sample.sol', text }],
    compiler,
    solc,
  );
  if (errors.length > 0) throw new Error(`${sample.id}.${sample.shape}, ${compiler.label}: ${errors[0].message}`);
  const { abi, creation } = contracts.find(({ name }) => name === 'Sample');
  const evm = await createEVM({ common: new Common({ chain: Mainnet, hardfork: Hardfork.Prague }) });
  const gasLimit = 30_000_000n;
  const deployed = await evm.runCall({ data: getBytes(`0x${creation.object}`), gasLimit });
  if (deployed.execResult.exceptionError) throw new Error(`${sample.id}.${sample.shape} cannot be deployed`);
  await evm.journal.cleanup();
  evm.stateManager.originalStorageCache.clear();
  evm.journal.addAlwaysWarmAddress(deployed.createdAddress.toString());
  const data = getBytes(new Interface(abi).encodeFunctionData(sample.signature, sample.values));
  const called = await evm.runCall({ to: deployed.createdAddress, data, gasLimit });
  return { call: Number(called.execResult.executionGasUsed), deployment: Number(deployed.execResult.executionGasUsed) };
}

async function measure(sample, compiler) {
  const { after, digest, isApplied } = await rewriteOf(sample, compiler);
  if (after === undefined) return [];
  const [old, fixed] = [await gasOf(sample.text, sample, compiler), await gasOf(after, sample, compiler)];
  const [call, deployment] = [fixed.call - old.call, fixed.deployment - old.deployment];
  console.log(`${sample.id}.${sample.shape}  ${compiler.label}: ${call} / ${deployment}${isApplied ? '' : ' (left)'}`);
  return [{ shape: sample.shape, compiler: compiler.label, call, deployment, isApplied, digest }];
}

const named = process.argv.slice(2);
for (const id of named.length > 0 ? named : new Set(samples.map((sample) => sample.id))) {
  const rows = [];
  for (const sample of samples.filter((candidate) => candidate.id === id)) {
    for (const compiler of sample.compilers) rows.push(...(await measure(sample, compiler)));
  }
  if (rows.length === 0) throw new Error(`no sample in bench/gas gets a fix from ${id}`);
  writeFileSync(figuresFile(id), `[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`);
}
