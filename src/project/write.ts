import { accessSync, constants, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { encode } from './encoding.js';
import { causeOf, type Problem } from './problem.js';

export interface PendingWrite {
  readonly path: string;
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** Why a file cannot take its change. Renaming over a read-only file would succeed, so that is asked first. */
export function obstacleToWriting({ path, file, before }: PendingWrite): Problem | undefined {
  try {
    if (!readFileSync(path).equals(encode(before)))
      throw new Error('it changed after solfix read it; run solfix again');
    accessSync(path, constants.W_OK);
    accessSync(dirname(path), constants.W_OK);
    return undefined;
  } catch (error) {
    return { file, line: 1, column: 1, message: `not written: ${causeOf(error)}` };
  }
}

/** Writes files that belong together: all of them or, with the cause, none. Each keeps its mode, and links to it hold. */
export function writeTogether(changes: readonly PendingWrite[]): Problem[] {
  const obstacles = changes.flatMap((change) => obstacleToWriting(change) ?? []);
  if (obstacles.length > 0) return obstacles;
  const done: PendingWrite[] = [];
  for (const change of changes) {
    try {
      writeFileAtomic.sync(change.path, encode(change.after));
      done.push(change);
    } catch (error) {
      for (const { path, before } of done) writeFileAtomic.sync(path, encode(before));
      return [{ file: change.file, line: 1, column: 1, message: `not written: ${causeOf(error)}` }];
    }
  }
  return [];
}
