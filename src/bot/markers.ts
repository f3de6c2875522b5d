// What the bot remembers, in a hidden first line of what it posts. docs/bot.md fixes the format: every later release
// must read it, so fields and kinds may be added, and none may change.
import { UsageError } from '../project/problem.js';

const FORMAT = 1;

export interface Marker {
  readonly kind: 'pull' | 'withdrawn' | 'paused' | 'review';
  /** The commit that the post speaks of. */
  readonly head?: string | undefined;
  /** The title that the bot last gave the pull request. */
  readonly title?: string | undefined;
  /** The keys of the fixes that it offers, run together. */
  readonly fixes?: string | undefined;
}

export function markerLine(marker: Marker): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `<!-- solfix:${FORMAT} ${JSON.stringify(marker).replace(/[<>@-]/g, escape)} -->`;
}

/** Only the first line counts, since the rest may quote a project's source. */
export function readMarker(body: string | null | undefined): Marker | undefined {
  const [, format, json = ''] = /^<!-- solfix:(\d+) (\{[^\r\n]*\}) -->/.exec(body ?? '') ?? [];
  if (Number(format) !== FORMAT) return undefined;
  try {
    const fields = Object.entries(JSON.parse(json) as object).filter(([, value]) => typeof value === 'string');
    return Object.fromEntries(fields) as Marker;
  } catch {
    return undefined;
  }
}

/** To go on without understanding such a pull request could undo what a newer release has recorded. */
export function refuseNewerFormat({ body, number }: { body?: string | null; number: number }): void {
  if (Number(/^<!-- solfix:(\d+) /.exec(body ?? '')?.[1]) > FORMAT) {
    throw new UsageError(`pull request ${number} was written by a newer solfix; upgrade this one`);
  }
}
