// What a run of `solfix pr` is given, knows and gives back.
import type { Repository } from './git.js';
import type { GitHub } from './github.js';
import type { BotOptions, BotResult } from './session.js';
import type { Standing } from './standing.js';

export interface PrOptions extends BotOptions {
  readonly base?: string | undefined;
  readonly branch: string;
  readonly title?: string | undefined;
  readonly labels?: readonly string[] | undefined;
  readonly draft?: boolean | undefined;
}

export type PrResult = BotResult<
  'created' | 'updated' | 'unchanged' | 'closed' | 'nothing' | 'declined' | 'paused' | 'tests-failed'
>;

export interface Run extends Standing {
  readonly repository: Repository;
  /** Undefined in a dry run, which therefore cannot write. */
  readonly writer: GitHub | undefined;
  readonly options: PrOptions;
}
