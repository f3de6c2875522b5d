// The settings that `forge config` would show, from foundry.toml, the file that it extends, and the environment.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { asSettings, asStrings, type Settings } from './build.js';
import { readConfigText } from './disk.js';
import { ConfigError } from './problem.js';

export interface FoundryConfig {
  /** The profile in use. */
  readonly profile: Settings;
  /** Each profile of the project by itself, without what it takes from the default one. */
  readonly profiles: readonly Settings[];
  readonly fmt: Settings | undefined;
}

/** What the environment may set, as `FOUNDRY_SRC` or `DAPP_SRC`. */
const FROM_ENVIRONMENT = 'src test script out libs solc_version solc optimizer optimizer_runs via_ir evm_version';

/** `.env` is not read, since it is where projects keep their keys. */
export function readFoundryConfig(root: string): FoundryConfig | undefined {
  const file = readToml(join(root, 'foundry.toml'));
  if (!file) return undefined;
  const name = (process.env.FOUNDRY_PROFILE || 'default').toLowerCase();
  const own = profilesIn(file);
  const user = profilesIn(readToml(join(homedir(), '.foundry', 'foundry.toml')) ?? {});
  const layers = ['default', name].flatMap((each) => [user.get(each), extended(root, own, each, name)]);
  const profile = [...layers, environment()].reduce<Settings>((below, above = {}) => merged(below, above, false), {});
  const fmt = file.fmt || profile.fmt ? { ...asSettings(file.fmt), ...asSettings(profile.fmt) } : undefined;
  return { profile, profiles: [...own.values()], fmt };
}

/** A fault in a dependency's configuration is not the user's to mend, so it only costs that dependency's settings. */
export function readLibraryProfile(folder: string): Settings | undefined {
  try {
    const file = readToml(join(folder, 'foundry.toml'));
    return file && (profilesIn(file).get('default') ?? {});
  } catch (error) {
    if (error instanceof ConfigError) return {};
    throw error;
  }
}

function readToml(file: string): Settings | undefined {
  const text = readConfigText(file);
  try {
    return text === undefined ? undefined : parse(text, { integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const { line, column } = error;
    throw new ConfigError({ file, line, column, message: error.message.split('\n')[0] ?? '' });
  }
}

/** By name, in lower case. Early Foundry wrote `[ci]` for `[profile.ci]`. */
function profilesIn(file: Settings): Map<string, Settings> {
  const profiles = new Map<string, Settings>();
  for (const [name, table] of [...Object.entries(file), ...Object.entries(asSettings(file.profile))]) {
    if (name === 'profile') continue;
    profiles.set(name.toLowerCase(), { ...profiles.get(name.toLowerCase()), ...inSnakeCase(asSettings(table)) });
  }
  return profiles;
}

/** Foundry takes `via-ir` and `viaIR` for `via_ir`, and `solc_version` for `solc` where that is not set too. */
function inSnakeCase(table: Settings): Settings {
  const snake = (key: string): string => key.replace(/([a-z])([A-Z])/g, '$1_$2').replaceAll('-', '_');
  const result = Object.fromEntries(Object.entries(table).map(([key, value]) => [snake(key).toLowerCase(), value]));
  return 'solc_version' in result ? { solc: result.solc_version, ...result } : result;
}

/** The profile `name`, over the same one of the file that the profile in use `extends`. */
function extended(root: string, profiles: ReadonlyMap<string, Settings>, name: string, inUse: string): Settings {
  const own = profiles.get(name) ?? {};
  const link = (profiles.get(inUse) ?? own).extends;
  const [path] = asStrings(asSettings(link).path ?? link);
  if (path === undefined) return own;
  const base = readToml(resolve(root, path));
  if (!base) {
    const message = `it extends ${path}, which is not there`;
    throw new ConfigError({ file: join(root, 'foundry.toml'), line: 1, column: 1, message });
  }
  return merged(profilesIn(base).get(name) ?? {}, own, asSettings(link).strategy !== 'replace-arrays');
}

function merged(below: Settings, above: Settings, joinsArrays: boolean): Settings {
  const entries = Object.entries(above).map(([key, value]): [string, unknown] => {
    const old = below[key];
    if (Array.isArray(value)) return [key, joinsArrays && Array.isArray(old) ? [old, value].flat() : value];
    return [key, asSettings(value) === value ? merged(asSettings(old), asSettings(value), joinsArrays) : value];
  });
  return { ...below, ...Object.fromEntries(entries) };
}

function environment(): Settings {
  const entries = ['DAPP', 'FOUNDRY'].flatMap((prefix) =>
    FROM_ENVIRONMENT.split(' ').flatMap((key): [string, unknown][] => {
      const text = process.env[`${prefix}_${key.toUpperCase()}`];
      return text ? [[key, valueOf(text)]] : [];
    }),
  );
  return inSnakeCase(Object.fromEntries(entries));
}

function valueOf(text: string): unknown {
  try {
    return parse(`value = ${text}`).value;
  } catch {
    return text;
  }
}
