// Which compilers a file may meet: all that its pragma allows, for validity, and the configured ones, for gain.
import type { CompilerSettings, Profile } from '../../project/build.js';
import { relativePath } from '../../project/disk.js';
import { isSkippedBy, pipelineKey } from '../../project/profiles.js';
import { restricted } from '../../project/restrictions.js';
import { isAtLeast, Versions } from '../../project/versions.js';
import type { Directive } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { workingFolder } from '../program/facts.js';
import { importersOf, importsOf } from './imports.js';
import { memoized, type Program } from '../program/program.js';

export interface Compiler extends CompilerSettings {
  readonly version: string;
}

function allowedBy(file: SourceFile): Versions {
  return file.versionPragmas.reduce((all, { value }) => all.intersect(Versions.matching(value)), Versions.ALL);
}

/** The versions that can compile a file together with its imports. */
export const buildableWith = memoized((program, file: SourceFile): Versions => {
  const ranges = new Set(importsOf(program, file).flatMap((next) => next.versionPragmas.map(({ value }) => value)));
  return [...ranges].reduce((all, range) => all.intersect(Versions.matching(range)), Versions.ALL);
});

/** The version is left open if the profile pins none that fits. */
function settingsUnder(program: Program, file: SourceFile, profile: Profile): CompilerSettings {
  const buildable = buildableWith(program, file);
  const candidates = candidatesFor(file, profile);
  const fitting = candidates.filter(({ version }) => version && buildable.has(version));
  const newest = fitting.find((a) => fitting.every((b) => isAtLeast(a.version ?? '', b.version ?? '')));
  const usual = newest ?? { optimizer: false, runs: 200, viaIR: false, ...candidates[0], version: undefined };
  if (!profile.restrictions) return usual;
  const { root } = program.sourceOf(file).build;
  const names = importsOf(program, file).map(({ path }) => relativePath(root, path));
  return restricted(usual, profile.restrictions, names);
}

function candidatesFor(file: SourceFile, { overrides, compilers }: Profile): readonly CompilerSettings[] {
  const override = overrides.get(file.path);
  return override ? [override] : compilers;
}

/** The settings that the profile in use has for a file. */
export const settingsFor = memoized((program, file: SourceFile): CompilerSettings =>
  settingsUnder(program, file, program.sourceOf(file).build),
);

/** Settings with which a file's code is generated, other than its own in the profile in use. */
export interface Pipeline {
  readonly settings: CompilerSettings;
  /** Where they come from, as it stands in a sentence. */
  readonly name: string;
}

/** A file is also built by each other profile, and along with each importer that has settings of its own. */
export const otherPipelinesOf = memoized((program, file: SourceFile): Pipeline[] => {
  const { build } = program.sourceOf(file);
  const pipelines = new Map<string, Pipeline>();
  for (const profile of [{ ...build, name: undefined }, ...build.otherProfiles]) {
    const isUniform = profile.compilers.length === 1 && profile.overrides.size === 0 && !profile.restrictions;
    for (const root of isUniform ? [file] : importersOf(program, file)) {
      if (root === file ? !profile.name : program.sourceOf(root).build !== build) continue;
      const settings = settingsUnder(program, root, profile);
      const isUnfit = !settings.version && candidatesFor(root, profile).every(({ version }) => version);
      // A file that is skipped is still built wherever it is imported.
      const builders = isUniform && profile.skip?.length ? importersOf(program, file) : [root];
      if (isUnfit || builders.every(({ path }) => isSkippedBy(profile, build.root, path))) continue;
      const name = profile.name ?? `the settings of ${root.name}`;
      if (!pipelines.has(pipelineKey(settings))) pipelines.set(pipelineKey(settings), { settings, name });
    }
  }
  pipelines.delete(pipelineKey(settingsFor(program, file)));
  return [...pipelines.values()];
});

/** The versions for which a rewrite must be valid. Without a pragma, that is what the build or the imports allow. */
export const versionsOf = memoized((program, file: SourceFile): Versions => {
  if (file.versionPragmas.length > 0) return allowedBy(file);
  const { version } = settingsFor(program, file);
  return version ? Versions.matching(version) : buildableWith(program, file);
});

/** The compilers by which gain is judged: the configured one, or else each that the pragma allows. */
export const compilersOf = memoized((program, file: SourceFile): Compiler[] => {
  const settings = settingsFor(program, file);
  const versions = settings.version ? [settings.version] : versionsOf(program, file).list;
  return versions.map((version) => ({ ...settings, version }));
});

/** How a file can come by a language feature: as it is, with `pragma` in place of its own, or not at all. */
export type Availability =
  | { readonly isAvailable: true; readonly pragma?: Directive }
  | {
      readonly isAvailable: false;
      readonly reason: string;
      /** The same for `skip`, with its cause. */
      readonly refusal: { readonly cause: 'compiler-version'; readonly message: string };
    };

/** Whether a feature that came with version `floor` may be used in a file, raising its pragma if that is harmless. */
export function availability(program: Program, file: SourceFile, floor: string): Availability {
  const versions = versionsOf(program, file);
  if (versions.allFrom(floor)) return { isAvailable: true };
  const unavailable = (obstacle: string): Availability => {
    const reason = `it needs Solidity ${floor}, and ${obstacle}`;
    return { isAvailable: false, reason, refusal: { cause: 'compiler-version', message: reason } };
  };
  const [pragma, ...more] = file.versionPragmas;
  if (!pragma) return unavailable('the file has no version pragma');
  const series = floor.slice(0, floor.lastIndexOf('.') + 1);
  const oldest = versions.oldest ?? '';
  const raised = { ...pragma, value: raiseRange(pragma.value, floor) };
  const isExact =
    Versions.matching(raised.value).list.join() === versions.list.filter((v) => isAtLeast(v, floor)).join();
  if (more.length > 0 || !oldest.startsWith(series) || !versions.anyFrom(floor) || !isExact) {
    return unavailable(`the pragma is ${pragma.value}`);
  }
  const obstacle = obstacleToRaising(program, file, floor);
  return obstacle ? unavailable(obstacle) : { isAvailable: true, pragma: raised };
}

function raiseRange(range: string, floor: string): string {
  return range.replace(/(\^|~|>=?)\s*[\d.]+/, (_, operator: string) => (operator === '>' ? '>=' : operator) + floor);
}

function obstacleToRaising(program: Program, file: SourceFile, floor: string): string | undefined {
  for (const importer of importersOf(program, file)) {
    const { build } = program.sourceOf(importer);
    const buildable = buildableWith(program, importer);
    if (build.opaqueConfig) {
      const config = relativePath(workingFolder(program), build.opaqueConfig);
      return `the compiler version in ${config} cannot be read without running it; pass --solc`;
    }
    if (buildable.oldest && !buildable.anyFrom(floor)) return `${importer.name} can only be built with an older one`;
    const pinned = [settingsFor(program, importer).version ?? floor, ...build.otherVersions];
    const older = pinned.find((version) => buildable.has(version) && !isAtLeast(version, floor));
    if (older) return `the project builds with ${older}`;
  }
  return undefined;
}
