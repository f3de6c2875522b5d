// What `solfix pr` and `solfix suggest` both start from.
import { resolve } from 'node:path';
import type { FixOptions } from '../pipeline/options.js';
import type { Problem } from '../project/problem.js';
import type { Skipped } from '../rewrite/outcome.js';
import { accessFrom, type Access, type Token } from './access.js';
import type { Notify } from './client.js';
import { Repository } from './git.js';

export interface BotOptions extends FixOptions {
  readonly token: Token | undefined;
  /** `owner/name`. */
  readonly repo?: string | undefined;
  readonly dryRun?: boolean | undefined;
  /** Told of each wait for GitHub. */
  readonly notify: Notify;
}

export interface BotResult<Outcome extends string = string> {
  readonly outcome: Outcome;
  /** One sentence. In a dry run, it says what would happen. */
  readonly message: string;
  readonly pull?: { readonly number: number; readonly html_url: string } | undefined;
  /** How many fixes are on offer. */
  readonly fixes: number;
  /** What was posted, as Markdown without its marker. */
  readonly body?: string;
  /** What else a dry run shows: the commits and the diff, or the suggestions. */
  readonly preview?: string;
  readonly skipped?: readonly Skipped[];
  readonly errors?: readonly Problem[];
  readonly warnings?: readonly Problem[];
}

export function repositoryOf({ cwd = '.' }: BotOptions): Repository {
  return new Repository(resolve(cwd));
}

export function signIn(repository: Repository, { token, repo }: BotOptions): Access {
  const access = accessFrom(process.env, token, repository.originUrl, repo);
  repository.signIn(access);
  return access;
}
