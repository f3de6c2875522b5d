import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { transforms } from '#src/index.js';
import { checkFixture, fixturesIn } from '#src/testing/index.js';

const fixtures = fixturesIn(fileURLToPath(new URL('../fixtures', import.meta.url)));

test.each(fixtures)('$name', (fixture) => checkFixture(fixture));

test('every transform has an example', () => {
  expect(fixtures.map(({ name }) => name)).toEqual(expect.arrayContaining(transforms.map(({ id }) => `${id}/example`)));
});
