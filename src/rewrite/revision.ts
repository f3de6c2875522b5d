import { countLeading, type Range, type TextFile } from '../syntax/text.js';
import { piecesOf, textOfEdit, textOfPiece, type Edit } from './edits.js';

function isSame(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && textOfEdit(a) === textOfEdit(b);
}

/** Edits that merely touch clash too, since the order of their texts would be a guess. Shared insertions queue up. */
function clashes(taken: Edit, edit: Edit): boolean {
  const areInsertions = taken.start === taken.end && edit.start === edit.end;
  return !(taken.isShared && edit.isShared && (areInsertions || isSame(taken, edit)));
}

/** The edits that one pass makes in one file. */
export class EditSet {
  /** In order. */
  readonly edits: Edit[] = [];

  admits(edit: Edit): boolean {
    return !this.touching(edit).some((taken) => clashes(taken, edit));
  }

  /** Throws if the edit overlaps another, which `admits` rules out between fixes but not within one. */
  add(edit: Edit): void {
    const near = this.touching(edit);
    if (edit.isShared && near.some((taken) => isSame(taken, edit))) return;
    if (near.some((taken) => taken.start < edit.end && edit.start < taken.end))
      throw new Error('two of its edits overlap');
    const index = countLeading(
      this.edits,
      ({ start, end }) => start < edit.start || (start === edit.start && end <= edit.end),
    );
    this.edits.splice(index, 0, edit);
  }

  private touching(range: Range): Edit[] {
    return this.edits.slice(
      countLeading(this.edits, ({ end }) => end < range.start),
      countLeading(this.edits, ({ start }) => start <= range.end),
    );
  }
}

/** A stretch of the new text, and where in the old text it came from. */
interface Segment {
  readonly start: number;
  readonly origin: number;
  readonly isCopy: boolean;
}

/** A file's text after some edits, with the means to carry positions between the two. */
export class Revision {
  readonly text: string;
  private readonly segments: Segment[] = [];
  /** Where each edit's text now lies. */
  private readonly results: Range[] = [];

  /** The edits are in order and do not overlap. */
  constructor(
    before: TextFile,
    private readonly edits: readonly Edit[],
  ) {
    let text = '';
    const append = (addition: string, origin: number, isCopy: boolean): void => {
      if (addition) this.segments.push({ start: text.length, origin, isCopy });
      text += addition;
    };
    let offset = 0;
    for (const edit of edits) {
      append(before.text.slice(offset, edit.start), offset, true);
      const start = text.length;
      for (const piece of piecesOf(edit.code)) {
        const isCopy = typeof piece !== 'string';
        append(textOfPiece(edit, piece), isCopy ? piece.start : edit.start, isCopy);
      }
      this.results.push({ start, end: text.length });
      offset = edit.end;
    }
    append(before.text.slice(offset), offset, true);
    this.text = text;
  }

  /** Where a character of the new text came from. New text comes from the start of its edit. */
  originOf(offset: number): number {
    const segment = this.segments[countLeading(this.segments, ({ start }) => start <= offset) - 1];
    return segment ? segment.origin + (segment.isCopy ? offset - segment.start : 0) : 0;
  }

  /** Where a range of the old text now lies, grown to take in any edit that it touches. */
  follow(range: Range): Range {
    const first = countLeading(this.edits, ({ end }) => end < range.start);
    const last = countLeading(this.edits, ({ start }) => start <= range.end) - 1;
    const shifted = (offset: number, after: number): number =>
      offset + (this.results[after]?.end ?? 0) - (this.edits[after]?.end ?? 0);
    const startsInEdit = (this.edits[first]?.start ?? Infinity) <= range.start;
    const endsInEdit = (this.edits[last]?.end ?? -1) >= range.end;
    return {
      start: startsInEdit ? (this.results[first]?.start ?? 0) : shifted(range.start, first - 1),
      end: endsInEdit ? (this.results[last]?.end ?? 0) : shifted(range.end, last),
    };
  }
}
