import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of solfix's own package.json, as seen from the build. */
export const OWN_MANIFEST = fileURLToPath(new URL('../../../package.json', import.meta.url));

export function ownVersion(): string {
  return (JSON.parse(readFileSync(OWN_MANIFEST, 'utf8')) as { version: string }).version;
}
