import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { transforms } from '#src/index.js';
import { figuresFile, rewriteOf, samples } from '../bench/gas-samples.js';

// A rewrite that adds code may be left although it saves a few gas on a call.
const SMALL_SAVING = 25;
// No successful call may get dearer by more than this.
const TOLERANCE = 25;
// Stack shuffling and the metadata hash move deployment gas by up to a byte of code, either way.
const ONE_BYTE = 250;
// Without the optimizer and before 0.8.13, `x == 0` takes one instruction more than `x <= 0`, which nobody would write.
const PLAIN_ZERO_TEST = { id: 'custom-errors', compiler: '0.8.4, no optimizer', gas: 3 };

describe.each(transforms)('$id', ({ id, group }) => {
  const own = samples.filter((sample) => sample.id === id);
  const figures = () => JSON.parse(readFileSync(figuresFile(id), 'utf8'));

  test('the figures are those of today’s rewrites (npm run gas)', async () => {
    const current = [];
    for (const sample of own) {
      for (const compiler of sample.compilers) {
        const { after, digest, isApplied } = await rewriteOf(sample, compiler);
        if (after !== undefined) current.push({ shape: sample.shape, compiler: compiler.label, isApplied, digest });
      }
    }
    expect(current).not.toEqual([]);
    expect(figures()).toMatchObject(current);
  });

  test('it is made where it pays, and left where it does not', () => {
    const even = (compiler) =>
      id === PLAIN_ZERO_TEST.id && compiler === PLAIN_ZERO_TEST.compiler ? PLAIN_ZERO_TEST.gas : 0;
    const pays = ({ call, deployment, compiler }) =>
      group === 'size' ? deployment < 0 : call < 0 || (call <= even(compiler) && deployment <= ONE_BYTE);
    const clearlyPays = ({ call, deployment }) =>
      group === 'size' ? deployment < 0 : call < -SMALL_SAVING || (call < 0 && deployment <= 0);
    const isEverDearer = ({ worst = 0 }) => worst > TOLERANCE;
    const isWrong = (row) => (row.isApplied ? !pays(row) || isEverDearer(row) : clearlyPays(row) && !isEverDearer(row));
    expect(figures().filter(isWrong)).toEqual([]);
  });
});
