import { readScript, type Script } from '../project/scripts.js';
import type { Project, Source } from '../project/project.js';
import { MAX_SECONDS_PER_FILE } from '../syntax/limits.js';
import { SourceFile } from '../syntax/source-file.js';
import type { TextFile } from '../syntax/text.js';

/** The whole project at one moment. Every answer of the analysis is cached on it, so each pass makes a new one. */
export class Program {
  readonly files: readonly SourceFile[];
  private readonly byPath = new Map<string, SourceFile>();
  private deadline = Infinity;
  private questions = 0;

  /** `edited` holds the files that differ from what was read. */
  constructor(
    readonly project: Project,
    private readonly edited: ReadonlyMap<string, TextFile> = new Map(),
  ) {
    for (const { path, file } of project.sources.values()) {
      const current = edited.get(path) ?? file;
      if (current instanceof SourceFile) this.byPath.set(path, current);
    }
    this.files = [...this.byPath.values()];
  }

  /** Starts the time that one transform or rule has for one file. */
  startClock(): void {
    this.deadline = Date.now() + MAX_SECONDS_PER_FILE * 1000;
  }

  stopClock(): void {
    this.deadline = Infinity;
  }

  /** Throws once that time is up. The clock is read only now and then, since every question comes through here. */
  checkClock(): void {
    if (++this.questions % 1024 === 0 && Date.now() > this.deadline) {
      throw new Error(`it took longer than the limit of ${MAX_SECONDS_PER_FILE} s`);
    }
  }

  /** A script as it stands now, unless it cannot be read. */
  textOf(script: Script): TextFile | undefined {
    return this.edited.get(script.path) ?? readScript(script, this.project.cwd);
  }

  fileAt(path: string): SourceFile | undefined {
    return this.byPath.get(path);
  }

  sourceOf(file: SourceFile): Source {
    return this.project.sources.get(file.path) as Source;
  }

  /** The file that `import "path"` in `file` brings in, unless it is missing or does not parse. */
  imported(file: SourceFile, path: string): SourceFile | undefined {
    return this.byPath.get(this.sourceOf(file).imports.get(path) ?? '');
  }
}

/** Caches an answer for each program and key. A question that depends on itself gets `whileBusy`. */
export function memoized<K, V>(
  compute: (program: Program, key: K) => V,
  whileBusy?: () => V,
): (program: Program, key: K) => V {
  const caches = new WeakMap<Program, Map<K, V>>();
  return (program, key) => {
    let cache = caches.get(program);
    if (!cache) caches.set(program, (cache = new Map<K, V>()));
    if (cache.has(key)) return cache.get(key) as V;
    program.checkClock();
    if (whileBusy) cache.set(key, whileBusy());
    const value = compute(program, key);
    cache.set(key, value);
    return value;
  };
}

/** Caches an answer about the program as a whole. */
export function oncePerProgram<V>(compute: (program: Program) => V): (program: Program) => V {
  const cached = memoized<null, V>(compute);
  return (program) => cached(program, null);
}

/** `starts` and everything that `next` leads to from them, nearest first. */
export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): T[] {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return [...reached];
}
