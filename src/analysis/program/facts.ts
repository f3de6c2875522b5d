// Narrow views of the whole project. An answer that uses one stays good through any edit that leaves that view as it was.
import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import type { Build } from '../../project/build.js';
import { digestOf } from '../../project/cache.js';
import type { Source } from '../../project/project.js';
import type { Script } from '../../project/scripts.js';
import { Memo } from '../../syntax/memo.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { memoized, oncePerProgram, type Program } from './program.js';
import { ANYTHING, THIS_PROGRAM, type Fact } from './reads.js';

type Query<V> = (program: Program, subject: string) => V;

const stampers = new Map<string, Query<string>>();

/** A text that is the same in two programs only if the fact is. */
export function stampOf(program: Program, { kind, subject }: Fact): string | undefined {
  return stampers.get(kind)?.(program, subject);
}

/** Defines a kind of fact. `stamp` must tell apart any two values that a reader could. */
function fact<V>(kind: string, find: Query<V>, stamp: (value: V, program: Program) => string): Query<V> {
  if (stampers.has(kind)) throw new Error(`there are two kinds of fact called "${kind}"`);
  const found = memoized((program, subject: string) => program.reads.unnoted(() => find(program, subject)));
  const stamped = memoized((program, subject: string) =>
    program.reads.unnoted(() => digestOf(stamp(found(program, subject), program)).slice(0, 32)),
  );
  stampers.set(kind, stamped);
  return (program, subject) => {
    program.reads.note(kind, subject);
    return found(program, subject);
  };
}

/** Defines a way to pick files. Its reader depends on which they are and on their text, but not on the others. */
export function selection(kind: string, pick: Query<readonly SourceFile[]>): Query<SourceFile[]> {
  const paths = fact(kind, (program, subject) => pick(program, subject).map(({ path }) => path), String);
  return memoized((program, subject: string) => paths(program, subject).flatMap((path) => program.fileAt(path) ?? []));
}

export const summaries = new Memo<unknown>();

/** Caches data about a file by its text, across runs, so `summarize` may look at nothing else. */
export function digested<V>(name: string, summarize: (file: SourceFile) => V): (file: SourceFile) => V {
  return (file) => (summaries.get(name + file.digest) ?? summaries.set(name + file.digest, summarize(file))) as V;
}

/** Picks the files that pass a test of their own text. */
export function sieve(name: string, test: (file: SourceFile) => boolean): (program: Program) => SourceFile[] {
  const passes = digested(name, test);
  const picked = selection(name, (program) => program.files.filter(passes));
  return (program) => picked(program, '');
}

const withHints = selection('hints', (program, subject) =>
  program.files.filter(digested(`hints ${subject}`, (file) => file.has(subject.split('\n')))),
);

/** The files in which `find` could find something with these hints. */
export function filesWith(program: Program, hints: readonly string[]): SourceFile[] {
  return withHints(program, hints.join('\n'));
}

const vocabularies = new WeakMap<SourceFile, string>();

/** Each word of a file's text once, which is far less to search. It takes no tokens, so a cached file stays unread. */
function vocabularyOf(file: SourceFile): string {
  let words = vocabularies.get(file);
  if (words === undefined) vocabularies.set(file, (words = [...new Set(file.text.match(/[\w$]+/g))].join(' ')));
  return words;
}

/** The files that have some text anywhere, which are the only ones that can use it as a name. */
export const filesContaining = selection('containing', (program, text) => {
  const isWord = /^[\w$]+$/.test(text);
  return program.files.filter((file) => (isWord ? vocabularyOf(file) : file.text).includes(text));
});

/** The files of some selections, each once, in the program's order. */
export function inOrder(...selections: readonly (readonly SourceFile[])[]): SourceFile[] {
  return [...new Set(selections.flat())].sort((a, b) => (a.name < b.name ? -1 : 1));
}

const builds = new WeakMap<Build, string>();
const IN_FULL = { depth: Infinity, maxArrayLength: Infinity, maxStringLength: Infinity, breakLength: Infinity };

function stampOfBuild(build: Build): string {
  let stamp = builds.get(build);
  if (stamp === undefined) builds.set(build, (stamp = digestOf(inspect(build, IN_FULL))));
  return stamp;
}

function stampOfSource({ path, name, role, isTarget, followsFixes, imports, build }: Source): string {
  return JSON.stringify([path, name, role, isTarget, followsFixes, [...imports], stampOfBuild(build)]);
}

function wholly<V>(kind: string, find: (program: Program) => V, stamp: (value: V) => string): (program: Program) => V {
  const query = fact(kind, find, stamp);
  return (program) => query(program, '');
}

export const workingFolder = wholly('folder', ({ project }) => project.cwd, String);

export const scriptsOf = wholly<readonly Script[]>(
  'scripts',
  ({ project }) => project.scripts,
  (scripts) => JSON.stringify(scripts.map(({ path, isTest, build }) => [path, isTest, stampOfBuild(build)])),
);

/** The sources that cannot be read or parsed. */
export const brokenSources = wholly(
  'broken',
  ({ project }) => [...project.sources.values()].filter(({ file }) => !file),
  (sources) => JSON.stringify(sources.map((source) => [stampOfSource(source), source.text])),
);

export const scriptsByPath = oncePerProgram(
  (program) => new Map(scriptsOf(program).map((script) => [script.path, script])),
);

// `Program` notes these itself.
fact(THIS_PROGRAM, () => randomUUID(), String);
fact(
  'file',
  (program, path) => program.fileAt(path),
  (file, program) => (file ? stampOfSource(program.sourceOf(file)) + file.digest : ''),
);
fact(
  'script',
  (program, path) => {
    const script = scriptsByPath(program).get(path);
    return script && program.textOf(script);
  },
  (file) => (file ? file.constructor.name + file.digest : ''),
);
fact(
  ANYTHING,
  (program): Fact[] => [
    ...['folder', 'scripts', 'broken'].map((kind) => ({ kind, subject: '' })),
    ...program.files.map(({ path }) => ({ kind: 'file', subject: path })),
  ],
  (facts, program) => facts.map((part) => stampOf(program, part)).join(),
);
