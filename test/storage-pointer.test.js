import { expect, test } from '@jest/globals';
import { fix } from 'solfix';
import { Sandbox } from './sandbox.js';

test('a function with more copies than a run has passes gets a pointer for each', async () => {
  const copies = Array.from({ length: 150 }, (_, key) => `{ Pair memory pair = pairs[${key}]; sum += pair.a; }`);
  const source = `pragma solidity 0.8.19;
    contract Many {
      struct Pair { uint256 a; uint256 b; }
      mapping(uint256 => Pair) pairs;
      function total() external view returns (uint256 sum) {
        ${copies.join('\n')}
      }
    }`;
  const { root } = new Sandbox({ 'package.json': '{}', 'Many.sol': source });
  const { changes, errors } = await fix({ cwd: root, only: ['storage-pointer'], format: 'none', cache: false });
  expect(errors).toEqual([]);
  expect(changes.map(({ after }) => after)).toEqual([source.replaceAll('memory', 'storage')]);
});
