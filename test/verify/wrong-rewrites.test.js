import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';

const SCRIPT = fileURLToPath(new URL('../../bench/wrong-rewrites.js', import.meta.url));

test('the verifier catches at least 97% of the wrong rewrites', async () => {
  // The EVM is much slower in jest's sandbox than in a process of its own.
  const verdicts = JSON.parse((await promisify(execFile)(process.execPath, [SCRIPT, '--json'])).stdout);
  const missed = verdicts.filter(({ by }) => by === 'nothing').map(({ name }) => name);
  expect(missed).toEqual([
    'custom-errors: a comment inside the call is lost',
    'custom-errors: a test expects the string',
    'internal-call: a call option caps the gas',
  ]);
  expect(1 - missed.length / verdicts.length).toBeGreaterThanOrEqual(0.97);
}, 480_000);
