import { expect, test } from '@jest/globals';
import { gasTrial } from '../../fuzz/gas-trial.js';

// One seed for each pipeline.
test.each([0, 1, 2])('storage fixes change no result and make no path dearer, seed %i', async (seed) => {
  const { faults, bestSaving } = await gasTrial(seed);
  expect(faults).toEqual([]);
  expect(bestSaving).toBeGreaterThan(100);
});
