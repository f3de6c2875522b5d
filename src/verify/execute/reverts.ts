// Tells a revert string that was replaced from a revert that changed its meaning.
import type { RevertChange } from '../findings.js';
import type { Build } from './build.js';
import { toNumber, WORD } from './hex.js';
import type { Step } from './step.js';
import { showRevert } from './wording.js';

const ERROR = '08c379a0';
const PANIC = '4e487b71';

export interface Versions {
  readonly before: Build;
  readonly after: Build;
}

/** The string in `Error(string)`, as hex. */
function messageOf(data: string): string | undefined {
  if (!data.startsWith(ERROR)) return undefined;
  const start = 8 + 2 * WORD;
  return data.slice(start, start + 2 * Number(toNumber(data.slice(start - WORD, start))));
}

/** Describes two unequal reverts, if the second is a custom error or a shorter literal in place of a string. */
export function replacementOf({ before, after }: Versions, old: string, data: string): RevertChange | undefined {
  const [oldMessage, message] = [messageOf(old), messageOf(data)];
  if (oldMessage === undefined || data.length < 8 || data.startsWith(PANIC)) return undefined;
  const shown = showRevert(before, old);
  if (message === undefined) {
    // A message that is put together at run time carries data, which an error without arguments loses.
    if (data.length === 8 && !before.spells(oldMessage)) return undefined;
    return { before: shown, after: after.lookUp('error', data.slice(0, 8))?.signature ?? `0x${data.slice(0, 8)}` };
  }
  const change = { before: shown, after: showRevert(after, data) };
  // A string that was already there belongs to another check, unless the longer one is gone and said the same.
  const isNew = !before.spells(message) || (!after.spells(oldMessage) && echoes(change));
  const isShortened = message.length < oldMessage.length && before.spells(oldMessage) && after.spells(message);
  return isShortened && isNew ? change : undefined;
}

function wordsOf(text: string): string[] {
  return (text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** Whether every word of the replacement comes from the string. */
function echoes({ before, after }: RevertChange): boolean {
  const letters = wordsOf(before).join('');
  return wordsOf(after.replace(/\(.*\)$/, '')).every((word) => letters.includes(word) || word === 'error');
}

/** Which revert of the result went with which of the original, for one contract. */
export class RevertLedger {
  private readonly pairs = new Map<string, RevertChange & { readonly steps: readonly Step[] }>();

  /** A revert that stayed the same counts too. */
  record(pair: RevertChange, steps: () => readonly Step[]): void {
    const key = JSON.stringify([pair.before, pair.after]);
    if (!this.pairs.has(key)) this.pairs.set(key, { ...pair, steps: steps() });
  }

  /**
   * A case in which another check fires: the string has a different counterpart elsewhere, and its counterpart here
   * stands for a different revert elsewhere. Either alone is just messages that were split or merged.
   * Or two strings have each taken the error that is named after the other.
   */
  swap(): (RevertChange & { readonly steps: readonly Step[]; readonly rival: string }) | undefined {
    const pairs = [...this.pairs.values()];
    for (const pair of pairs.filter((next) => next.before !== next.after && !echoes(next))) {
      const rival = pairs.find(({ before, after }) => after === pair.after && before !== pair.before);
      const isSplit = pairs.some(({ before, after }) => before === pair.before && after !== pair.after);
      if (rival && isSplit) return { ...pair, rival: rival.before };
      const crossed = pairs.find(
        (other) => !echoes(other) && echoes({ ...pair, after: other.after }) && echoes({ ...other, after: pair.after }),
      );
      if (crossed) return { ...pair, rival: crossed.before };
    }
    return undefined;
  }
}

/** Whether two pieces of ABI data differ only in revert data that they pass on, such as an event with a reason. */
export function differOnlyInReasons(
  before: { readonly data: string; readonly reasons: readonly string[] },
  after: { readonly data: string; readonly reasons: readonly string[] },
): boolean {
  const [old, now] = [piecesAround(before.data, before.reasons), piecesAround(after.data, after.reasons)];
  return old.length > 1 && old.length === now.length && old.every((piece, index) => areAlike(piece, now[index] ?? ''));
}

/** What is left when each `bytes` value that holds one of the reasons, or its start, is cut out. */
function piecesAround(data: string, reasons: readonly string[]): string[] {
  for (let at = WORD; at < data.length; at += 8) {
    if (!reasons.some((reason) => reason && data.startsWith(reason.slice(0, 8), at))) continue;
    const length = 2 * Number(toNumber(data.slice(at - WORD, at)));
    if (length < 8 || !reasons.some((reason) => reason.startsWith(data.slice(at, at + length)))) continue;
    return [data.slice(0, at - WORD), ...piecesAround(data.slice(at + Math.ceil(length / WORD) * WORD), reasons)];
  }
  return [data];
}

/** Offsets move, by whole words, when a reason changes its length. */
function areAlike(old: string, now: string): boolean {
  if (old.length !== now.length) return false;
  for (let end = old.length; end > 0; end -= WORD) {
    const [a = 0n, b = 0n] = [old, now].map((piece) => toNumber(piece.slice(Math.max(0, end - WORD), end)));
    if (a !== b && !(a >= 32n && b >= 32n && (a | b) >> 16n === 0n && (a - b) % 32n === 0n)) return false;
  }
  return true;
}
