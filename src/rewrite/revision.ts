import { countLeading, type Range, type TextFile } from '../syntax/text.js';
import { piecesOf, textOfEdit, textOfPiece, type Edit } from './edits.js';

/** The edits of one range. Only at a point can there be several, which are made in the order in which they came. */
interface Place extends Range {
  readonly edits: Edit[];
  readonly texts: Set<string>;
  isShared: boolean;
}

function isAt(place: Place, { start, end }: Range): boolean {
  return place.start === start && place.end === end;
}

/** Edits that merely touch clash too, since the order of their texts would be a guess. Shared insertions queue up. */
function clashes(place: Place, edit: Edit): boolean {
  if (!place.isShared || !edit.isShared || !isAt(place, edit)) return true;
  return edit.start !== edit.end && !place.texts.has(textOfEdit(edit));
}

function continues(edit: Edit | undefined, previous: Edit | undefined): boolean {
  return !!previous?.isContinuable && edit?.continuation?.start === previous.end;
}

/** The edits that one pass makes in one file. */
export class EditSet {
  /** In order. */
  private readonly places: Place[] = [];

  /** In order. */
  get edits(): Edit[] {
    return this.places
      .flatMap(({ edits }) => edits)
      .map((edit, index, all) => {
        const own = continues(edit, all[index - 1]) ? { ...edit, ...edit.continuation } : edit;
        return continues(all[index + 1], edit) ? { ...own, code: piecesOf(own.code).slice(0, -1) } : own;
      });
  }

  admits(edit: Edit): boolean {
    return !this.touching(edit).some((place) => clashes(place, edit));
  }

  /** Throws if the edit overlaps another, which `admits` rules out between fixes but not within one. */
  add(edit: Edit): void {
    const near = this.touching(edit);
    const text = textOfEdit(edit);
    const same = near.find((place) => isAt(place, edit));
    if (edit.isShared && same?.texts.has(text)) return;
    if (near.some(({ start, end }) => start < edit.end && edit.start < end))
      throw new Error('two of its edits overlap');
    const place = same ?? this.newPlace(edit);
    place.edits.push(edit);
    place.texts.add(text);
    place.isShared &&= edit.isShared ?? false;
  }

  private newPlace({ start, end }: Range): Place {
    const place: Place = { start, end, edits: [], texts: new Set(), isShared: true };
    const index = countLeading(this.places, (next) => next.start < start || (next.start === start && next.end <= end));
    this.places.splice(index, 0, place);
    return place;
  }

  private touching(range: Range): Place[] {
    return this.places.slice(
      countLeading(this.places, ({ end }) => end < range.start),
      countLeading(this.places, ({ start }) => start <= range.end),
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
