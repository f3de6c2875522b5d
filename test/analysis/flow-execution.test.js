// Whatever the flow analysis says of a random function holds when that function runs on the EVM.
// `FLOW_SEEDS=1-50` tries more seeds than the one.
import { Common, Hardfork, Mainnet } from '@ethereumjs/common';
import { createEVM, EVMError } from '@ethereumjs/evm';
import { bytesToBigInt, bytesToHex, createAddressFromBigInt } from '@ethereumjs/util';
import { expect, test } from '@jest/globals';
import { getBytes, Interface } from 'ethers';
import { solcPackage } from '#src/verify/compile/index.js';
import { runSolc } from '#src/verify/compile/solc.js';
import { instrument, Watch } from '#src/verify/execute/interpreter.js';
import { Random } from '#src/verify/execute/random.js';
import { Claims } from './claims.js';
import { analysed } from './program.js';
import { randomContract } from './random-functions.js';

const [FIRST_SEED, LAST_SEED = FIRST_SEED] = (process.env.FLOW_SEEDS ?? '1').split('-').map(Number);
const COMPILERS = [
  { label: 'the legacy pipeline', solc: 'solc', functions: 36 },
  { label: 'via IR', solc: 'solc', functions: 6, settings: { viaIR: true } },
  { label: 'solc 0.4', solc: 'solc-0.4.26', functions: 24, isOld: true },
];
/** How many claims of each kind must be borne out, for each function. */
const LEAST = {
  range: 3,
  relation: 3,
  operand: 0.5,
  entry: 0.1,
  bounds: 0.05,
  availability: 1,
  anticipation: 5,
  dominance: 5,
  liveness: 0.5,
};
const NUMBERS = [0n, 0n, 1n, 1n, 1n, 2n, 2n, 2n, 3n, 3n, 3n, 4n, 5n, 255n, 257n, 2n ** 256n - 1n];
const INPUTS = 8;
const MOST_REPORTS = 150;

async function compiled(content, { solc, settings }) {
  const outputSelection = { 'Case.sol': { Derived: ['abi', 'evm.bytecode.object'] } };
  const input = {
    language: 'Solidity',
    sources: { 'Case.sol': { content } },
    settings: { ...settings, outputSelection },
  };
  const { contracts, errors = [] } = JSON.parse(await runSolc(solcPackage(solc), JSON.stringify(input)));
  expect(errors.flatMap((error) => (error.severity === 'error' ? error.formattedMessage : []))).toEqual([]);
  return contracts['Case.sol'].Derived;
}

/** The probes report to a precompile, which no revert undoes. */
async function deployed({ abi, evm: { bytecode } }) {
  let reports = [];
  const listen = ({ data }) => {
    const [value, other, id] = [0, 32, 64].map((at) => bytesToBigInt(data.subarray(at, at + 32)));
    const isEndless = reports.push({ id: Number(id), values: [value, other] }) > MOST_REPORTS;
    return {
      executionGasUsed: 0n,
      returnValue: new Uint8Array(),
      exceptionError: isEndless ? new EVMError('revert') : undefined,
    };
  };
  const evm = await createEVM({
    common: new Common({ chain: Mainnet, hardfork: Hardfork.Prague }),
    customPrecompiles: [{ address: createAddressFromBigInt(0x7a9n), function: listen }],
    allowUnlimitedContractSize: true,
    allowUnlimitedInitCodeSize: true,
  });
  // As `--verify` does, which makes the EVM several times as fast.
  evm._opcodeMap = instrument(evm._opcodeMap, { watch: new Watch(Infinity), marksOf: () => undefined }, new Map());
  const gasLimit = 10n ** 9n;
  const { createdAddress: to } = await evm.runCall({ data: getBytes(`0x${bytecode.object}`), gasLimit });
  const coder = new Interface(abi);
  const send = async (name, values, gasPrice = 0n) => {
    reports = [];
    const { execResult } = await evm.runCall({
      to,
      data: getBytes(coder.encodeFunctionData(name, values)),
      gasLimit,
      gasPrice,
    });
    return { reports, succeeded: !execResult.exceptionError, returned: bytesToHex(execResult.returnValue) };
  };
  const attempt = async (...call) => {
    await evm.journal.checkpoint();
    return send(...call).finally(() => evm.journal.revert());
  };
  return { send, attempt };
}

/** Whether each claim on the path of one call held, as `[kind, words, verdict]`. */
function* verdicts(probes, run, overwritten) {
  const path = run.reports.map(({ id }) => probes[id]);
  const [values, before] = [new Map(), new Set()];
  for (const [index, probe] of path.entries()) {
    values.set(probe, run.reports[index].values);
    const moment = { values, before, after: () => path.slice(index + 1), succeeded: run.succeeded };
    for (const { kind, words, holds } of probe.claims) yield [kind, words, holds(moment)];
    before.add(probe);
  }
  const seen = ({ reports, succeeded, returned }) =>
    [succeeded, returned, ...reports.map(({ id, values }) => (probes[id].kind === 'read' ? values[0] : id))].join();
  if (path.some(({ overwrites }) => overwrites))
    yield ['liveness', 'to overwrite dead locals changes nothing', seen(run) === seen(overwritten)];
}

/** Throws at the first claim that is false. Gives those that a run has borne out. */
async function confirmedClaims(compiler, seed) {
  const random = new Random(compiler.label, seed);
  const { program, file } = await analysed(randomContract(random, compiler.functions, compiler.isOld));
  const functions = file.contracts[0].members.filter(({ name }) => /^f\d+$/.test(name));
  const claims = new Claims(program, file, random);
  for (const callable of functions) claims.add(callable);
  const contract = await deployed(await compiled(claims.instrumented(), compiler));

  const numbers = (length) => Array.from({ length }, () => random.pick(NUMBERS));
  const confirmed = new Set();
  for (let input = 0; input < INPUTS; input++) {
    const state = numbers(6);
    expect(await contract.send('setUp', [state])).toMatchObject({ succeeded: true });
    for (const callable of functions) {
      const values = numbers(2);
      const runs = [await contract.attempt(callable.name, values), await contract.attempt(callable.name, values, 1n)];
      for (const [kind, words, verdict] of verdicts(claims.probes, ...runs)) {
        if (verdict) confirmed.add(`${kind} ${callable.name} ${words}`);
        if (verdict !== false) continue;
        const calls = `seed ${seed}: setUp([${state}]); ${callable.name}(${values})`;
        throw new Error(`A false claim of ${kind}, ${words}\n${calls}\n${file.textOf(callable)}`);
      }
    }
  }
  return [...confirmed];
}

test.each(COMPILERS)(
  'every claim holds with $label',
  async (compiler) => {
    const confirmed = [];
    for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) confirmed.push(...(await confirmedClaims(compiler, seed)));
    // An analysis that claimed nothing would get this far too.
    const countOf = (kind) => confirmed.filter((claim) => claim.startsWith(kind)).length;
    expect(Object.keys(LEAST).filter((kind) => countOf(kind) < LEAST[kind] * compiler.functions)).toEqual([]);
  },
  180_000 * (LAST_SEED - FIRST_SEED + 1),
);
