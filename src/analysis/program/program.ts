import { readScript, type Script } from '../../project/scripts.js';
import type { Project, Source } from '../../project/project.js';
import { MAX_SECONDS_PER_FILE } from '../../syntax/limits.js';
import { SourceFile } from '../../syntax/source-file.js';
import type { TextFile } from '../../syntax/text.js';
import { ANYTHING, Reads, THIS_PROGRAM, type FactSet } from './reads.js';

/**
 * The whole project at one moment. Every answer of the analysis is cached on it, so each pass makes a new one.
 * Whatever it hands out is noted in `reads`: an answer that has seen `files` or `project` is void after any edit.
 */
export class Program {
  readonly reads = new Reads();
  private readonly all: readonly SourceFile[];
  private readonly byPath = new Map<string, SourceFile>();
  private deadline = Infinity;
  private questions = 0;

  /** `edited` holds the files that differ from what was read. */
  constructor(
    private readonly original: Project,
    private readonly edited: ReadonlyMap<string, TextFile> = new Map(),
  ) {
    for (const { path, file } of original.sources.values()) {
      const current = edited.get(path) ?? file;
      if (current instanceof SourceFile) this.byPath.set(path, current);
    }
    this.all = [...this.byPath.values()];
  }

  get project(): Project {
    this.reads.note(ANYTHING);
    return this.original;
  }

  get files(): readonly SourceFile[] {
    this.reads.note(ANYTHING);
    return this.all;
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
    this.reads.note('script', script.path);
    return this.edited.get(script.path) ?? readScript(script, this.original.cwd);
  }

  fileAt(path: string): SourceFile | undefined {
    this.reads.note('file', path);
    return this.byPath.get(path);
  }

  sourceOf(file: SourceFile): Source {
    return this.original.sources.get(file.path) as Source;
  }

  /** The file that `import "path"` in `file` brings in, unless it is missing or does not parse. */
  imported(file: SourceFile, path: string): SourceFile | undefined {
    const resolved = this.sourceOf(file).imports.get(path);
    return resolved === undefined ? undefined : this.fileAt(resolved);
  }
}

interface Known<V> {
  readonly value: V;
  readonly facts: FactSet;
}

/** Caches an answer for each program and key. A question that depends on itself gets `whileBusy`. */
export function memoized<K, V>(
  compute: (program: Program, key: K) => V,
  whileBusy?: () => V,
): (program: Program, key: K) => V {
  const caches = new WeakMap<Program, Map<K, Known<V>>>();
  return (program, key) => {
    let cache = caches.get(program);
    if (!cache) caches.set(program, (cache = new Map<K, Known<V>>()));
    const { reads } = program;
    const known = cache.get(key);
    if (known) {
      reads.include(known.facts);
      return known.value;
    }
    program.checkClock();
    // What a cycle gives depends on where it was entered, which differs even between two runs on the same text.
    if (whileBusy) cache.set(key, { value: whileBusy(), facts: reads.setOf(THIS_PROGRAM) });
    const outer = reads.open();
    let value: V;
    try {
      value = compute(program, key);
    } catch (error) {
      reads.close(outer);
      cache.delete(key);
      throw error;
    }
    cache.set(key, { value, facts: reads.close(outer) });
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
