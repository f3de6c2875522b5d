// Users' own transforms: from modules to checked transforms.
import { createRequire, register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile, realPath } from '../../project/disk.js';
import { OWN_MANIFEST } from '../../project/own-package.js';
import { defineTransform, type Transform } from '../transform.js';
import { guarded, messageOf } from './guard.js';

/** The path of a module whose default export is a transform or a list of them, or else the transform itself. */
export type Plugin = string | Transform;

export interface PluginRequest {
  readonly plugin: Plugin;
  /** What its path is relative to. */
  readonly folder: string;
  /** Makes the error to throw if it cannot be used. */
  readonly fault: (message: string) => Error;
}

/** Loads each plug-in once, in order. `reserved` are the names that no new transform may take. */
export async function loadPlugins(
  requests: readonly PluginRequest[],
  reserved: readonly string[],
): Promise<Transform[]> {
  const owners = new Map(reserved.map((name) => [name, 'solfix itself']));
  const seen = new Set<Plugin>();
  const loaded: Transform[] = [];
  for (const { plugin, folder, fault } of requests) {
    const source = typeof plugin === 'string' ? realPath(resolve(folder, plugin)) : plugin;
    if (seen.has(source)) continue;
    seen.add(source);
    const name = typeof plugin === 'string' ? `plug-in ${plugin}` : 'a plug-in';
    try {
      for (const transform of transformsIn(typeof source === 'string' ? await defaultExportOf(source) : source)) {
        const owner = owners.get(transform.id);
        if (owner) throw new Error(`the id "${transform.id}" is taken by ${owner}`);
        owners.set(transform.id, name);
        loaded.push(guarded(transform, name));
      }
    } catch (error) {
      if (process.env.SOLFIX_DEBUG) throw error;
      throw fault(`cannot load ${name}: ${messageOf(error)}`);
    }
  }
  return loaded;
}

function transformsIn(exported: unknown): Transform[] {
  const all: unknown[] = [exported].flat();
  if (all.length === 0 || all.some((item) => typeof item !== 'object' || item === null)) {
    throw new Error('its default export must be a transform made with defineTransform(), or a list of them');
  }
  return (all as Transform[]).map(defineTransform);
}

let isHooked = false;

async function defaultExportOf(path: string): Promise<unknown> {
  if (!isFile(path)) throw new Error('no such file');
  // The hook slows every later import, so it is left out where it would change nothing.
  if (!isHooked && !seesThisCopy(path)) {
    register('./resolve-hook.js', import.meta.url);
    isHooked = true;
  }
  return ((await import(pathToFileURL(path).href)) as { default?: unknown }).default;
}

function seesThisCopy(path: string): boolean {
  try {
    return createRequire(path).resolve('solfix/package.json') === OWN_MANIFEST;
  } catch {
    return false;
  }
}
