import { join } from 'node:path';
import { asSettings, type Settings } from './build.js';
import { readConfigText } from './disk.js';

/** A folder's package.json. It is empty if there is none that can be read. */
export function readManifest(folder: string): Settings {
  try {
    return asSettings(JSON.parse(readConfigText(join(folder, 'package.json')) ?? '{}'));
  } catch {
    return {};
  }
}
