// What a release exports stays exported. A new name goes into api.json, and none ever leaves it.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';

const released = JSON.parse(readFileSync(new URL('api.json', import.meta.url), 'utf8'));

test.each(Object.entries(released))('%s exports what has been released', async (entry, names) => {
  expect(Object.keys(await import(entry)).sort()).toEqual(names.toSorted());
});
