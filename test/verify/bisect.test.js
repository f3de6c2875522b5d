import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { failingSet, firstCulprit } from '#src/verify/bisect.js';

const ITEMS = Array.from({ length: 64 }, (_, index) => index);
const guilty = fc.subarray(ITEMS, { minLength: 1, maxLength: 3 });

test('of items that fail together, the last is the culprit, found in few trials', () =>
  fc.assert(
    fc.asyncProperty(guilty, async (set) => {
      let trials = 0;
      const fails = async (kept) => ++trials && set.every((item) => kept.includes(item));
      expect(await firstCulprit(ITEMS, fails)).toBe(set.at(-1));
      expect(trials).toBeLessThanOrEqual(set.at(-1) === 63 ? 1 : 12);
      expect(await failingSet(ITEMS, fails)).toEqual(set);
    }),
    { seed: 1 },
  ));

test('a trial that sometimes misses the failure never clears the guilty item', () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...ITEMS), fc.func(fc.boolean()), async (item, notices) => {
      expect(await failingSet(ITEMS, async (kept) => kept.includes(item) && notices(kept))).toContain(item);
    }),
    { seed: 1 },
  ));
