// A commit laid out in a folder of its own, so that the user's working tree has no say and takes no harm.
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { FixOptions } from '../pipeline/options.js';
import { cacheFolder } from '../project/cache.js';
import { isVersion } from '../project/compiler-flags.js';
import { isFile, isFolder, isInside, namesIn, realPath, relativePath } from '../project/disk.js';
import { encode } from '../project/encoding.js';
import { ConfigError, UsageError } from '../project/problem.js';
import type { FileChange } from '../rewrite/outcome.js';
import { linkDependencies } from './dependencies.js';
import { NO_FILE, type GitCall, type Repository } from './git.js';

const [SYMLINK, SUBMODULE] = ['120000', '160000'];
const STALE_MS = 24 * 60 * 60 * 1000;
// With these, and no .gitattributes, each file has the bytes of its blob, and no filter runs.
const VERBATIM = [
  'core.autocrlf=false',
  `core.attributesFile=${NO_FILE}`,
  'core.sparseCheckout=false',
  'index.sparse=false',
];

/** The cache is preferred since anyone can put a `node_modules` in a shared temporary folder. */
function newFolder(): string {
  const parent = join(cacheFolder(), 'checkouts');
  try {
    mkdirSync(parent, { recursive: true });
    for (const path of namesIn(parent).map((name) => join(parent, name))) {
      const isLeftByKilledRun = basename(path).startsWith('solfix-') && Date.now() - statSync(path).mtimeMs > STALE_MS;
      if (isLeftByKilledRun) rmSync(path, { recursive: true, force: true });
    }
    return realPath(mkdtempSync(join(parent, 'solfix-')));
  } catch {
    return realPath(mkdtempSync(join(tmpdir(), 'solfix-')));
  }
}

export class Checkout {
  readonly top: string;
  /** The mode of each entry of the commit, by its path from the top. */
  private readonly modes = new Map<string, string>();
  private readonly call: GitCall;

  private constructor(
    private readonly repository: Repository,
    readonly commit: string,
    folder: string,
  ) {
    this.top = join(folder, 'tree');
    this.call = { env: { GIT_INDEX_FILE: join(folder, 'index'), GIT_WORK_TREE: this.top }, settings: VERBATIM };
  }

  /** A stranger's commit is laid out without its symbolic links, which could lead anywhere. */
  static async use<T>(
    repository: Repository,
    { commit, isTrusted }: { commit: string; isTrusted: boolean },
    work: (checkout: Checkout) => Promise<T>,
  ): Promise<T> {
    const folder = newFolder();
    const checkout = new Checkout(repository, commit, folder);
    try {
      checkout.layOut(isTrusted);
      return await work(checkout);
    } catch (error) {
      if (!(error instanceof ConfigError) || !isInside(checkout.top, error.problem.file)) throw error;
      const file = join(repository.top, relative(checkout.top, error.problem.file));
      throw new ConfigError({ ...error.problem, file, message: `${error.problem.message} (in ${commit.slice(0, 7)})` });
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** The path that git and GitHub know a file by. */
  nameOf(path: string): string {
    return relativePath(this.top, path);
  }

  isTracked(path: string): boolean {
    return this.modes.get(this.nameOf(path))?.startsWith('100') ?? false;
  }

  /** Options that were given in the user's checkout, for use in this one. */
  relocate<T extends FixOptions>(options: T): T {
    const from = realPath(resolve(options.cwd ?? '.'));
    const moved = (path: string): string =>
      isInside(this.repository.top, path) ? join(this.top, relative(this.repository.top, path)) : path;
    const cwd = moved(from);
    if (!isFolder(cwd)) throw new UsageError(`commit ${this.commit.slice(0, 7)} has no folder ${this.nameOf(cwd)}`);
    const config = options.config && realPath(resolve(from, options.config));
    if (config && isFile(config) && !existsSync(moved(config))) {
      mkdirSync(dirname(moved(config)), { recursive: true });
      copyFileSync(config, moved(config));
    }
    return {
      ...options,
      cwd,
      paths: options.paths?.map((path) => (isAbsolute(path) ? moved(realPath(path)) : path)),
      config: config && moved(config),
      plugins: options.plugins?.map((plugin) => (typeof plugin === 'string' ? resolve(from, plugin) : plugin)),
      solc: options.solc && (isVersion(options.solc) ? options.solc : resolve(from, options.solc)),
    };
  }

  /** Stores the commit's tree with these changes made, and gives its id. */
  treeWith(changes: readonly FileChange[]): string {
    const entries = changes.map(({ path, after }) => {
      const blob = this.git(['hash-object', '-w', '--no-filters', '--stdin'], encode(after)).trim();
      return `${this.modes.get(this.nameOf(path)) ?? ''} ${blob}\t${this.nameOf(path)}\0`;
    });
    this.git(['read-tree', this.commit]);
    this.git(['update-index', '-z', '--index-info'], entries.join(''));
    return this.git(['write-tree']).trim();
  }

  private git(args: readonly string[], input?: string | Buffer): string {
    return this.repository.run(args, { ...this.call, input });
  }

  private layOut(isTrusted: boolean): void {
    // The search for a project's root and configuration stops at this.
    mkdirSync(join(this.top, '.git'), { recursive: true });
    this.git(['read-tree', this.commit]);
    for (const entry of this.git(['ls-files', '-z', '--stage']).split('\0').slice(0, -1)) {
      this.modes.set(entry.slice(entry.indexOf('\t') + 1), entry.slice(0, 6));
    }
    const names = [...this.modes.keys()];
    const submodules = names.filter((name) => this.modes.get(name) === SUBMODULE);
    const leftOut = names.filter(
      (name) => basename(name) === '.gitattributes' || (!isTrusted && this.modes.get(name) === SYMLINK),
    );
    const removals = [...leftOut, ...submodules].map((name) => `${name}\0`);
    this.git(['update-index', '-z', '--force-remove', '--stdin'], removals.join(''));
    this.git(['checkout-index', '--all']);
    linkDependencies({ from: this.repository.top, to: this.top, names, submodules });
  }
}
