// New content is first written in full beside its file, and then renamed over it. Where files belong together, a
// journal is left from before the first rename until after the last, so that the next run can finish the job.
import * as fs from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { digestOf } from './cache.js';
import { attempt, relativePath } from './disk.js';
import { encode } from './encoding.js';
import { causeOf, type Problem } from './problem.js';

export interface PendingWrite {
  readonly path: string;
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** Each file's path from the journal's folder, and the digest of the content that is to be replaced. */
interface Journal {
  readonly version: 1;
  readonly files: readonly { readonly path: string; readonly before: string }[];
}

/** The name of what an interrupted write leaves: `.File.sol.<process id>.solfix-new` or `….solfix-journal`. */
export const LEFTOVER = /^\..+\.(\d+)\.solfix-(new|journal)$/s;

function beside(path: string, kind: 'new' | 'journal', pid = process.pid): string {
  return join(dirname(path), `.${basename(path)}.${pid}.solfix-${kind}`);
}

function notWritten(file: string, error: unknown): Problem {
  return { file, line: 1, column: 1, message: `not written: ${causeOf(error)}` };
}

/** Why a file cannot take its change. Renaming over a read-only file would succeed, so that is asked first. */
function obstacleToWriting({ path, file, before }: PendingWrite): Problem | undefined {
  try {
    if (!fs.readFileSync(path).equals(encode(before)))
      throw new Error('it changed after solfix read it; run solfix again');
    fs.accessSync(path, fs.constants.W_OK);
    fs.accessSync(dirname(path), fs.constants.W_OK);
    return undefined;
  } catch (error) {
    return notWritten(file, error);
  }
}

function stage(path: string, text: string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const staged = beside(path, 'new');
  fs.writeFileSync(staged, encode(text), { flag: 'wx', mode: stats?.mode, flush: true });
  if (!stats) return;
  const { mode, uid, gid } = stats;
  try {
    fs.chownSync(staged, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fs.chmodSync(staged, mode);
}

function replace(path: string, pid?: number): void {
  fs.renameSync(beside(path, 'new', pid), path);
}

/** Writes files that belong together: all of them or, with the cause, none. Each keeps its mode, and links to it hold. */
export function writeTogether(changes: readonly PendingWrite[]): Problem[] {
  const obstacles = changes.flatMap((change) => obstacleToWriting(change) ?? []);
  let [current] = changes;
  if (obstacles.length > 0 || !current) return obstacles;
  const journal = beside(current.path, 'journal');
  const done: PendingWrite[] = [];
  const problems: Problem[] = [];
  try {
    for (current of changes) stage(current.path, current.after);
    if (changes.length > 1) fs.writeFileSync(journal, JSON.stringify(journalOf(changes, journal)), { flush: true });
    for (current of changes) {
      replace(current.path);
      done.push(current);
    }
  } catch (error) {
    problems.push(notWritten(current.file, error));
  }
  clearAway(journal, changes);
  if (problems.length === 0) return [];
  return [
    ...problems,
    ...writeTogether(done.map((change) => ({ ...change, before: change.after, after: change.before }))),
  ];
}

/**
 * Leaves what the next run needs to make `changes`, should this one be killed before it can. Gives the function that
 * clears it away again.
 */
export function ensureLater(changes: readonly PendingWrite[]): () => void {
  const journal = beside(changes[0]?.path ?? '', 'journal');
  const clear = (): void => clearAway(journal, changes);
  try {
    for (const { path, after } of changes) stage(path, after);
    fs.writeFileSync(journal, JSON.stringify(journalOf(changes, journal)), { flush: true });
  } catch {
    // It is only a precaution.
    clear();
  }
  return clear;
}

/** Replaces a file, whatever it holds now. A copy that `ensureLater` staged is used, so a full disk is no obstacle. */
export function putBack(path: string, text: string): void {
  const staged = beside(path, 'new');
  if (!attempt(() => fs.readFileSync(staged).equals(encode(text)))) {
    fs.rmSync(staged, { force: true });
    stage(path, text);
  }
  replace(path);
}

function clearAway(journal: string, changes: readonly PendingWrite[]): void {
  for (const path of [journal, ...changes.map((change) => beside(change.path, 'new'))])
    fs.rmSync(path, { force: true });
}

function journalOf(changes: readonly PendingWrite[], journal: string): Journal {
  const files = changes.map(({ path, before }) => ({
    path: relative(dirname(journal), path),
    before: digestOf(encode(before)),
  }));
  return { version: 1, files };
}

function writerOf(leftover: string): number {
  return Number(LEFTOVER.exec(basename(leftover))?.[1]);
}

/** Whether the run that made a leftover is over. In a container, each run may have the same id. */
export function isAbandoned(leftover: string): boolean {
  try {
    return writerOf(leftover) === process.pid || !process.kill(writerOf(leftover), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EPERM';
  }
}

/** Completes the writes that had begun to replace files, and clears away the rest. */
export function finishInterrupted(leftovers: readonly string[], cwd: string): Problem[] {
  const problems: Problem[] = [];
  for (const journal of leftovers.filter((path) => path.endsWith('journal'))) {
    for (const entry of entriesOf(journal)) {
      const path = resolve(dirname(journal), entry.path);
      if (!leftovers.includes(beside(path, 'new', writerOf(journal)))) continue;
      try {
        if (digestOf(fs.readFileSync(path)) !== entry.before) {
          throw new Error('it has changed since a write was interrupted, and lacks its part of a fix that spans files');
        }
        replace(path, writerOf(journal));
      } catch (error) {
        problems.push(notWritten(relativePath(cwd, path), error));
      }
    }
  }
  for (const path of leftovers) fs.rmSync(path, { force: true });
  return problems;
}

/** A journal that is not whole was cut short before any file was replaced. */
function entriesOf(journal: string): Journal['files'] {
  try {
    return [...(JSON.parse(fs.readFileSync(journal, 'utf8')) as Journal).files];
  } catch {
    return [];
  }
}
