// Runs once, before the tests: they get a cache of their own, and leave the user's alone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function () {
  const folder = mkdtempSync(join(tmpdir(), 'solfix-cache-'));
  process.env.SOLFIX_CACHE_DIR = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
}
