/** Something that solfix could not handle, or wants the user to know, at a 1-based position in a file. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export function describeProblem({ file, line, column, message }: Problem): string {
  return `${file}:${line}:${column}: ${message}`;
}

/** A fault in the options or the configuration, which stops a run before it does anything. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** A `UsageError` in a configuration file, which is named by its absolute path. */
export class ConfigError extends UsageError {
  constructor(readonly problem: Problem) {
    super(describeProblem(problem));
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for the disk',
  EROFS: 'the file system is read-only',
};

/** The cause of a thrown error in plain words, without Node's codes and paths. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code ?? ''] ?? message;
}
