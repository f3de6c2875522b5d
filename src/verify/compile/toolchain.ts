// Decides which compiler builds a file.
import { spawnSync } from 'node:child_process';
import { versionOfSolc } from '../../project/compiler-flags.js';
import { causeOf } from '../../project/problem.js';
import { isAtLeast, versionIn, type Versions } from '../../project/versions.js';
import { install, installed, isIntact } from './install.js';
import { bundled, inFoundryCache, inHardhatCache, inNodeModules, type Solc } from './locate.js';

export interface ToolchainOptions {
  /** The absolute path of a compiler that the user named. */
  readonly solcPath?: string | undefined;
  /** Whether a missing version is fetched from npm. */
  readonly mayInstall?: boolean | undefined;
  /** The checkout may be a stranger's, so that no compiler in its `node_modules` is run. */
  readonly untrusted?: boolean | undefined;
  readonly onProgress?: ((activity: string) => void | Promise<void>) | undefined;
}

export class Toolchain {
  private readonly byRoot = new Map<string, Solc[]>();
  private readonly usable = new Map<string, boolean>();
  private readonly installFaults = new Map<string, string>();
  private readonly shared: Solc[];

  constructor(private readonly options: ToolchainOptions) {
    this.shared = [...inFoundryCache(), ...inHardhatCache(), ...installed(), ...bundled()];
  }

  /**
   * The `pinned` version, or failing that the nearest that is `allowed`; or why there is none. With nothing pinned, it
   * is the project's own compiler or else the newest, so that what other projects left in a cache rarely matters.
   */
  async choose(root: string, pinned: string | undefined, allowed: Versions): Promise<Solc | string> {
    const own = this.ownOf(root);
    const first = (list: readonly Solc[]): Solc | undefined =>
      list.find((solc) => allowed.has(solc.version) && this.works(solc));
    const all = [...own, ...this.shared];
    const found = pinned
      ? first(all.filter(({ version }) => version === pinned))
      : (first(own.filter(({ path, origin }) => origin === '--solc' || /[/\\]solc$/.test(path))) ??
        first(all.toSorted((a, b) => allowed.list.indexOf(b.version) - allowed.list.indexOf(a.version))));
    if (found) return found;

    const newest = bundled()[0]?.version ?? '';
    const wanted = pinned ?? allowed.list.findLast((version) => isAtLeast(newest, version)) ?? allowed.oldest;
    if (!wanted) return 'no compiler version meets its pragma and those of its imports';
    const distance = ({ version }: Solc): number =>
      Math.abs(allowed.list.indexOf(version) - allowed.list.indexOf(wanted));
    return (
      (await this.fetch(wanted)) ?? first(all.toSorted((a, b) => distance(a) - distance(b))) ?? this.whyNot(wanted)
    );
  }

  private whyNot(version: string): string {
    const fault = this.installFaults.get(version);
    return fault
      ? `solc ${version} could not be installed (${fault}); pass --solc PATH`
      : `solc ${version} is not at hand; --verify without --offline installs it, or pass --solc PATH`;
  }

  private async fetch(version: string): Promise<Solc | undefined> {
    if (!this.options.mayInstall || this.installFaults.has(version)) return undefined;
    await this.options.onProgress?.(`installing solc ${version}`);
    try {
      const solc = await install(version);
      this.shared.push(solc);
      this.usable.set(solc.path, true);
      return solc;
    } catch (error) {
      this.installFaults.set(version, causeOf(error));
      return undefined;
    }
  }

  private ownOf(root: string): Solc[] {
    const { solcPath, untrusted } = this.options;
    const own = this.byRoot.get(root) ?? [
      ...(solcPath ? [{ version: versionOfSolc(solcPath, root), path: solcPath, origin: '--solc' } as const] : []),
      ...(untrusted ? [] : inNodeModules(root)),
    ];
    this.byRoot.set(root, own);
    return own;
  }

  /** A cache may hold half a download, or a binary for another platform. */
  private works(solc: Solc): boolean {
    const { origin, path, version } = solc;
    const isNative = (origin === 'foundry' || origin === 'hardhat') && !path.endsWith('.js');
    const answers = (): boolean =>
      versionIn(spawnSync(path, ['--version'], { encoding: 'utf8', timeout: 60_000 }).stdout || '') === version;
    const works = this.usable.get(path) ?? (isNative ? answers() : origin !== 'cache' || isIntact(solc));
    this.usable.set(path, works);
    return works;
  }
}
