// Reads prettier's configuration. prettier itself would run one that is a script or a package, and solfix runs nothing.
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import ignore from 'ignore';
import picomatch from 'picomatch';
import { parse as parseToml } from 'smol-toml';
import { asSettings, asStrings, type Settings } from './build.js';
import { foldersUp, readConfigText, relativePath } from './disk.js';
import { JAVASCRIPT_FILE } from './javascript.js';
import { unobserved } from './observations.js';
import { OWN_MANIFEST } from './own-package.js';
import { foldersInRepository } from './root.js';
import { exportedValue } from './script-config.js';

const SCRIPT_ENDINGS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];

// In prettier's order of precedence.
const NAMES = [
  'package.json',
  'package.yaml',
  '.prettierrc',
  ...['json', 'yml', 'yaml', 'json5'].map((ending) => `.prettierrc.${ending}`),
  ...SCRIPT_ENDINGS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  '.prettierrc.toml',
];

// The options that bear on Solidity and on JavaScript tests, with their types.
const OPTIONS: Record<string, string> = {
  printWidth: 'number',
  tabWidth: 'number',
  useTabs: 'boolean',
  singleQuote: 'boolean',
  bracketSpacing: 'boolean',
  semi: 'boolean',
  trailingComma: 'string',
  arrowParens: 'string',
  quoteProps: 'string',
  experimentalTernaries: 'boolean',
  experimentalOperatorPosition: 'string',
};

/** The options that prettier would format a file with; undefined if nothing configures it or it ignores the file. */
export async function prettierSettings(path: string, root: string): Promise<Settings | undefined> {
  for (const folder of foldersInRepository(dirname(path))) {
    for (const name of NAMES) {
      const config = await readConfig(join(folder, name));
      if (config === undefined) continue;
      if (isIgnored(path, folder) || isIgnored(path, root)) return undefined;
      const all = { ...(await editorSettings(path)), ...config, ...overridesFor(relativePath(folder, path), config) };
      return Object.fromEntries(Object.entries(all).filter(([key, value]) => typeof value === OPTIONS[key]));
    }
  }
  return undefined;
}

/** A configuration that cannot be read counts as none: the file's own habits are the better guess. */
async function readConfig(file: string, depth = 0): Promise<Settings | undefined> {
  try {
    const text = readConfigText(file);
    const isManifest = basename(file).startsWith('package.');
    if (text === undefined || (isManifest && !text.includes('prettier'))) return undefined;
    const whole = await parse(text, file);
    const value = isManifest ? asSettings(whole).prettier : (whole ?? {});
    if (typeof value === 'string' && depth < 3) return await readConfig(createRequire(file).resolve(value), depth + 1);
    return typeof value === 'object' ? asSettings(value) : undefined;
  } catch {
    // A shared configuration may just not be installed yet.
    unobserved();
    return undefined;
  }
}

async function parse(text: string, file: string): Promise<unknown> {
  if (JAVASCRIPT_FILE.test(file)) return exportedValue(text, file);
  if (file.endsWith('.json5')) return exportedValue(`export default ${text}`, 'config.js');
  if (file.endsWith('.toml')) return parseToml(text);
  try {
    return JSON.parse(text);
  } catch {
    return (await import('yaml')).parse(text, { logLevel: 'error' });
  }
}

function overridesFor(name: string, config: Settings): Settings {
  const matches = (globs: unknown): boolean =>
    asStrings(globs).some((glob) => picomatch.isMatch(glob.includes('/') ? name : basename(name), glob, { dot: true }));
  const overrides = [config.overrides].flat().map(asSettings);
  const applying = overrides.filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles));
  return Object.fromEntries(applying.flatMap(({ options }) => Object.entries(asSettings(options))));
}

/** Pointed at a manifest without a `prettier` key, prettier reads .editorconfig and nothing else. */
async function editorSettings(path: string): Promise<Settings> {
  const found = foldersUp(dirname(path)).flatMap((folder) => readConfigText(join(folder, '.editorconfig')) ?? []);
  if (found.length === 0) return {};
  const { resolveConfig } = await import('prettier');
  return asSettings(
    await resolveConfig(path, { config: OWN_MANIFEST, editorconfig: true, useCache: false }).catch(() => null),
  );
}

function isIgnored(path: string, folder: string): boolean {
  const rules = readConfigText(join(folder, '.prettierignore'));
  const name = relativePath(folder, path);
  return rules !== undefined && !name.startsWith('..') && ignore().add(rules).ignores(name);
}
