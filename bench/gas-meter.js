import { Common, Hardfork, Mainnet } from '@ethereumjs/common';
import { createEVM } from '@ethereumjs/evm';
import { Interface, getBytes } from 'ethers';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';

/** Execution gas of the deployment, and of one call with cold storage. */
export async function gasOf(text, sample, compiler) {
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
