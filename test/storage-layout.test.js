import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { layoutOf } from '#src/analysis/layout/packing.js';
import { Program } from '#src/analysis/program/program.js';
import { fix } from '#src/index.js';
import { prepare } from '#src/pipeline/job.js';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'solfix-layout-'));
afterAll(() => rmSync(root, { recursive: true }));

describe('while the storage-layout transforms are off', () => {
  const cwd = mkdtempSync(join(root, 'off-'));
  for (const id of ['immutable-state', 'pack-structs']) {
    copyFileSync(inRepository(`fixtures/${id}/example.input.sol`), join(cwd, `${id}.sol`));
  }
  const offers = async (options) =>
    (await fix({ cwd, ...options })).skipped.filter(({ reason }) => reason === 'not-enabled');

  test('the summary counts their fixes and says how to get them', () => {
    const { stdout, stderr } = spawnSync(process.execPath, [inRepository('dist/src/cli/main.js')], {
      cwd,
      encoding: 'utf8',
    });
    expect(stderr).toContain('3 storage-layout fixes are available: immutable-state (2), pack-structs (1).');
    expect(stderr).toContain('--enable storage-layout');
    expect(stdout).not.toContain('immutable treasury');
  });

  test('those that the user has ruled out are not counted', async () => {
    expect(await offers({ skip: ['immutable-state'] })).toMatchObject([{ transform: 'pack-structs' }]);
    expect(await offers({ skip: ['storage-layout'] })).toEqual([]);
    expect(await offers({ only: ['pre-increment'] })).toEqual([]);
  });
});

test('slots are where solc puts them, and packing never takes more or loses a line', async () => {
  const types =
    'bool uint8 int24 uint64 uint128 uint200 uint256 address bytes4 string Side Price Pair uint96[3] Pair[2]';
  const declaration = fc.tuple(
    fc.constantFrom('', '', '\n', '\n    /// About it.\n'),
    fc.constantFrom(...types.split(' '), 'mapping(uint256 => bool)', 'function() external', 'function()'),
    fc.constantFrom('', '', ' // a note'),
  );
  const contracts = fc
    .sample(fc.array(declaration, { minLength: 2, maxLength: 9 }), { seed: 1, numRuns: 60 })
    .map((list, id) => {
      const lines = list.map(([above, type, note], index) => `${above}    ${type} v${id}_${index};${note}\n`);
      return `contract C${id}${id % 3 === 2 ? ` is C${id - 1}` : ''} {\n${lines.join('')}}\n`;
    });
  const head = 'pragma solidity ^0.8.20;\nenum Side { A }\ntype Price is uint72;\nstruct Pair { bool a; int8 b; }\n';
  const [cwd, before] = [mkdtempSync(join(root, 'random-')), head + contracts.join('')];
  const path = join(cwd, 'C.sol');
  writeFileSync(path, before);
  const storageOf = async (text) => {
    const compiler = { version: '0.8.26', optimizer: false, runs: 200, viaIR: false };
    const built = await compileSources([{ path, file: 'C.sol', text }], compiler, solcPackage('solc-0.8.26'));
    expect(built.errors).toEqual([]);
    return new Map(built.contracts.map(({ name, storageLayout }) => [name, storageLayout]));
  };

  const old = await storageOf(before);
  const program = new Program((await prepare({ cwd })).project);
  for (const contract of program.files[0].contracts) {
    expect(layoutOf(program, contract).placements.map(({ slot, offset }) => [slot, offset])).toEqual(
      old.get(contract.name).storage.map(({ slot, offset }) => [Number(slot), offset]),
    );
  }

  const [{ after }] = (await fix({ cwd, only: ['pack-state-variables'], ignoreGain: true, format: 'none' })).changes;
  const linesOf = (text) => text.split('\n').filter(Boolean).sort();
  expect(linesOf(after)).toEqual(linesOf(before));
  expect(after).not.toContain('\n\n\n');
  const slotsOf = ({ storage, types: sizes }) =>
    Math.max(...storage.map(({ slot, type }) => Number(slot) + Math.ceil(sizes[type].numberOfBytes / 32)));
  const savings = [...(await storageOf(after))].map(([name, layout]) => slotsOf(old.get(name)) - slotsOf(layout));
  expect(Math.min(...savings)).toBe(0);
  expect(savings.filter(Boolean).length).toBeGreaterThan(10);
});
