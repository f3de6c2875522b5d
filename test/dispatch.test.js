// The model behind dispatch-order, against what solc builds and the EVM charges.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEVM } from '@ethereumjs/evm';
import { afterAll, expect, test } from '@jest/globals';
import { getBytes, id, Interface } from 'ethers';
import { dispatchOf } from '#src/analysis/cost/dispatch.js';
import { Program } from '#src/analysis/program/program.js';
import { prepare } from '#src/pipeline/job.js';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';

const cwd = mkdtempSync(join(tmpdir(), 'solfix-dispatch-'));
afterAll(() => rmSync(cwd, { recursive: true }));

async function built(members, compiler) {
  const file = { path: join(cwd, 'C.sol'), file: 'C.sol', text: `pragma solidity ^0.8.8; contract C { ${members} }` };
  writeFileSync(file.path, file.text);
  const program = new Program((await prepare({ cwd })).project);
  const { contracts } = await compileSources([file], compiler, solcPackage());
  return { model: dispatchOf(program, program.files[0].contracts[0], compiler), ...contracts[0] };
}

const DEFAULT = {
  version: createRequire(import.meta.url)('solc/package.json').version,
  optimizer: true,
  runs: 200,
  viaIR: false,
};

test.each([{}, { runs: 1 }, { viaIR: true }])('the gas of each position with %j', async (settings) => {
  const members = Array.from({ length: 25 }, (_, index) => `function f${index}() external {}`).join(' ');
  const { model, runtime } = await built(members, { ...DEFAULT, ...settings });
  const evm = await createEVM();
  const rests = [];
  for (const { signature, gas } of model) {
    const data = getBytes(id(signature).slice(0, 10));
    const { executionGasUsed } = await evm.runCode({ code: getBytes(`0x${runtime.object}`), data });
    rests.push(Number(executionGasUsed) - gas);
  }
  // What is left is the same for every function, but for less than one comparison.
  expect(rests).toHaveLength(25);
  expect(Math.max(...rests) - Math.min(...rests)).toBeLessThan(22);
});

test('signatures are those of the ABI', async () => {
  const { model, abi } = await built(
    `enum E { A } type V is uint64; struct S { E e; V[2] v; string s; }
    mapping(address => S[]) public rows; uint constant public LIMIT = 1;
    function f(S[] calldata, C, address payable, bytes memory, uint) external {} receive() external payable {}`,
    DEFAULT,
  );
  const expected = new Interface(abi).fragments.flatMap((entry) => (entry.type === 'function' ? entry.format() : []));
  expect(model.map(({ signature }) => signature).sort()).toEqual(expected.sort());
});
