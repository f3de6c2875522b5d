// Foundry's `compilation_restrictions`, which send some files to one of its `additional_compiler_profiles`.
import { asSettings, asStrings, type CompilerSettings, type Restrictions, type Settings } from './build.js';
import { EVM_VERSIONS } from './evm-versions.js';
import { matchesFoundryGlob } from './profiles.js';

export function restrictionsOf(profile: Settings): Restrictions | undefined {
  // Runs may be too many for a number, and a BigInt cannot go into the JSON that keys a cache.
  const plain = (table: unknown): Settings =>
    Object.fromEntries(Object.entries(asSettings(table)).map(([k, v]) => [k, typeof v === 'bigint' ? Number(v) : v]));
  const tables = (value: unknown): Settings[] => (Array.isArray(value) ? value.map(plain) : []);
  const rules = tables(profile.compilation_restrictions);
  return rules.length > 0 ? { rules, profiles: tables(profile.additional_compiler_profiles) } : undefined;
}

/** The first of `usual` and the additional profiles that suits a file and what it imports, named from the root. */
export function restricted(
  usual: CompilerSettings,
  { rules, profiles }: Restrictions,
  names: readonly string[],
): CompilerSettings {
  const applying = rules.filter((rule) =>
    asStrings(rule.paths).some((glob) => names.some((name) => matchesFoundryGlob(glob, name))),
  );
  const candidates = [usual, ...profiles.map((profile) => overridden(usual, profile))];
  const chosen = candidates.find((settings) => applying.every((rule) => allows(rule, settings))) ?? usual;
  const exact = applying.flatMap((rule) => /^=\s*([\d.]+)$/.exec(asStrings(rule.version)[0] ?? '')?.[1] ?? []);
  return { ...chosen, version: chosen.version ?? exact[0] };
}

function overridden(usual: CompilerSettings, profile: Settings): CompilerSettings {
  const { optimizer, optimizer_runs: runs, via_ir: viaIR } = profile;
  return {
    ...usual,
    optimizer: typeof optimizer === 'boolean' ? optimizer : usual.optimizer || Number(runs) > 0,
    runs: typeof runs === 'number' ? runs : usual.runs,
    viaIR: typeof viaIR === 'boolean' ? viaIR : usual.viaIR,
    evmVersion: asStrings(profile.evm_version)[0] ?? usual.evmVersion,
    bytecodeHash: asStrings(profile.bytecode_hash)[0] ?? usual.bytecodeHash,
  };
}

function allows(rule: Settings, settings: CompilerSettings): boolean {
  const isWithin = (key: string, value: unknown, rank: (value: unknown) => number): boolean =>
    rank(rule[`min_${key}`] ?? rule[key] ?? value) <= rank(value) &&
    rank(rule[`max_${key}`] ?? rule[key] ?? value) >= rank(value);
  const newness = (name: unknown): number => -EVM_VERSIONS.findIndex(([known]) => known === name);
  const hash = settings.bytecodeHash ?? 'ipfs';
  return (
    (rule.via_ir ?? settings.viaIR) === settings.viaIR &&
    (rule.bytecode_hash ?? hash) === hash &&
    isWithin('optimizer_runs', settings.runs, Number) &&
    isWithin('evm_version', settings.evmVersion, newness)
  );
}
