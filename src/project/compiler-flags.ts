import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { asSettings, asStrings, type Build, type CompilerSettings } from './build.js';
import { isFile, readConfigText } from './disk.js';
import { unobserved } from './observations.js';
import { UsageError } from './problem.js';
import { isRelease, versionIn } from './versions.js';

/** What the user says about the compiler, over what the build's configuration says. */
export interface CompilerFlags {
  /** A version, or the path of a solc binary or a solc-js package. */
  readonly solc?: string | undefined;
  readonly optimizerRuns?: number | 'off' | undefined;
  readonly viaIR?: boolean | undefined;
}

/** Whether the value of `--solc` is a version rather than a path. */
export function isVersion(solc: string): boolean {
  return /^v?\d+\.\d+\.\d+(\+[\w.]+)?$/.test(solc);
}

/** The version that `solc` names, or that the compiler at that path has. */
export function versionOfSolc(solc: string, folder: string): string {
  const path = resolve(folder, solc);
  const manifest = readConfigText(join(path, 'package.json'));
  let output = isVersion(solc) ? solc : '';
  if (manifest !== undefined) output = asStrings(asSettings(JSON.parse(manifest)).version)[0] ?? '';
  else if (!output && isFile(path)) {
    unobserved();
    output = spawnSync(path, ['--version'], { encoding: 'utf8', timeout: 60_000 }).stdout;
  }
  const version = versionIn(output || '');
  if (version && isRelease(version)) return version;
  throw new UsageError(`"${solc}" is not a solc version from 0.4.0 on, a solc binary or a solc-js package`);
}

export function applyFlags(build: Build, version: string | undefined, flags: CompilerFlags): Build {
  const { optimizerRuns, viaIR } = flags;
  const adjust = (settings: CompilerSettings): CompilerSettings => ({
    ...settings,
    version: version ?? settings.version,
    optimizer: optimizerRuns === undefined ? settings.optimizer : optimizerRuns !== 'off',
    runs: typeof optimizerRuns === 'number' ? optimizerRuns : settings.runs,
    viaIR: viaIR ?? settings.viaIR,
  });
  const matching = build.compilers.filter((settings) => version && settings.version === version);
  return {
    ...build,
    compilers: (matching.length > 0 ? matching : build.compilers).map(adjust),
    overrides: new Map([...build.overrides].map(([path, settings]) => [path, adjust(settings)])),
    otherVersions: version ? [] : build.otherVersions,
    opaqueConfig: version ? undefined : build.opaqueConfig,
  };
}
