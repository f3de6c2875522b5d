import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { generated } from '../scripts/generated.js';

test.each([...generated.keys()])('%s is up to date (npm run docs)', (path) => {
  expect(readFileSync(new URL(`../${path}`, import.meta.url), 'utf8')).toBe(generated.get(path));
});

test.each(['transforms', 'advice'])('no page in docs/%s describes something that is gone', (folder) => {
  const pages = readdirSync(new URL(`../docs/${folder}`, import.meta.url));
  expect(pages.filter((page) => !generated.has(`docs/${folder}/${page}`))).toEqual([]);
});
