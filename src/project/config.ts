import { dirname, join, resolve } from 'node:path';
import type { ParseError } from 'jsonc-parser';
import { Lines } from '../syntax/text.js';
import type { Config } from './config-schema.js';
import { isFile, readConfigText } from './disk.js';
import { ConfigError, UsageError } from './problem.js';
import { CONFIG_NAME, foldersInRepository } from './root.js';
import { suggest } from './suggest.js';

export type { Config };

export interface LoadedConfig {
  readonly settings: Config;
  /** What the configuration's paths are relative to. */
  readonly folder: string;
  /** An error about the first place where the file spells `word`. */
  fault(word: string, message: string): UsageError;
}

/** Reads the named configuration file, or else the nearest one at or above `folder`. */
export async function loadConfig(folder: string, named?: string): Promise<LoadedConfig> {
  const nearest = (): string | undefined =>
    foldersInRepository(folder)
      .map((candidate) => join(candidate, CONFIG_NAME))
      .find(isFile);
  const file = named === undefined ? nearest() : resolve(named);
  if (file === undefined) return { settings: {}, folder, fault: (_, message) => new UsageError(message) };

  const text = readConfigText(file);
  if (text === undefined) throw new ConfigError({ file, line: 1, column: 1, message: 'no such configuration file' });
  const faultAt = (offset: number, message: string): ConfigError =>
    new ConfigError({ file, ...new Lines(text).positionAt(Math.max(0, offset)), message });
  const fault = (word: string, message: string): ConfigError => faultAt(text.indexOf(JSON.stringify(word)), message);

  const [{ configSchema }, jsonc] = await Promise.all([import('./config-schema.js'), import('jsonc-parser')]);
  const errors: ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const cause = jsonc.printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw faultAt(errors[0].offset, `invalid JSON: ${cause.toLowerCase()}`);
  }
  const { data, error } = configSchema.safeParse(value);
  const issue = error?.issues[0];
  if (issue?.code === 'unrecognized_keys') {
    const key = issue.keys[0] ?? '';
    throw fault(key, `unknown key "${key}"; ${suggest(key, Object.keys(configSchema.shape))}`);
  }
  if (issue) throw fault(String(issue.path[0]), `${issue.path.join('.') || 'the configuration'}: ${issue.message}`);
  return { settings: data ?? {}, folder: dirname(file), fault };
}
