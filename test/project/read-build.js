// Reads the build of a project in a sandbox, and puts the environment back after each test.
import { join, relative } from 'node:path';
import { afterEach } from '@jest/globals';
import { settingsFor } from '#src/analysis/semantics/compilers.js';
import { Program } from '#src/analysis/program/program.js';
import { prepare } from '#src/pipeline/job.js';
import { resolveImport } from '#src/project/remappings.js';
import { readBuild } from '#src/project/root.js';
import { Sandbox } from '../sandbox.js';

const ENVIRONMENT = { ...process.env };
afterEach(() => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, ENVIRONMENT);
});

export const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));

export function buildOf(files, env = {}) {
  const box = new Sandbox(files);
  Object.assign(process.env, env);
  const build = readBuild(box.root);
  const inRoot = (paths) => paths.map((path) => relative(box.root, path));
  const resolved = (path, importer = 'src/A.sol') => {
    const found = resolveImport(path, join(box.root, importer), build);
    return found && relative(box.root, found);
  };
  return { box, build, inRoot, resolved, compiler: build.compilers[0] };
}

export async function programOf(files) {
  const { root } = new Sandbox(files);
  return new Program((await prepare({ cwd: root })).project);
}

export async function settingsByFile(files) {
  const program = await programOf(files);
  return Object.fromEntries(program.files.map((file) => [file.name, settingsFor(program, file)]));
}
