import { join } from 'node:path';
import { asSettings, asStrings, type Settings } from './build.js';
import { foldersUp, readConfigText } from './disk.js';

/** A folder's package.json. It is empty if there is none that can be read. */
export function readManifest(folder: string): Settings {
  try {
    return asSettings(JSON.parse(readConfigText(join(folder, 'package.json')) ?? '{}'));
  } catch {
    return {};
  }
}

/** Of the package that a project has installed or, failing that, asks for. A workspace above it counts too. */
export function majorVersionOf(name: string, root: string): number | undefined {
  for (const folder of foldersUp(root)) {
    const { dependencies, devDependencies } = readManifest(folder);
    const asked = asSettings(devDependencies)[name] ?? asSettings(dependencies)[name];
    const [version = ''] = asStrings(readManifest(join(folder, 'node_modules', name)).version ?? asked);
    const major = /^[~^>=]*(\d+)/.exec(version)?.[1];
    if (major) return Number(major);
  }
  return undefined;
}
