import { SourceFile } from '../syntax/source-file.js';
import { originsOfEdited, TextFile, type Range, type Span } from '../syntax/text.js';
import type { Edit } from './edits.js';
import { Revision } from './revision.js';

/** A place in the text as it was when the draft had `age` revisions. */
export interface Mark extends Range {
  readonly path: string;
  readonly age: number;
}

interface History {
  readonly original: TextFile;
  readonly revisions: Revision[];
}

function originThrough(revisions: readonly Revision[], offset: number): number {
  return revisions.reduceRight((at, revision) => revision.originOf(at), offset);
}

/** The files that a run has edited so far, and how each came to be. */
export class Draft {
  readonly edited = new Map<string, TextFile>();
  private readonly histories = new Map<string, History>();

  /** Makes edits, which are in order and do not overlap. Throws a `ParseError` if Solidity no longer parses. */
  revise(file: TextFile, edits: readonly Edit[]): void {
    if (edits.length === 0) return;
    const revision = new Revision(file, edits);
    const Kind = file instanceof SourceFile ? SourceFile : TextFile;
    const edited = new Kind(file.path, revision.text, file.name);
    this.edited.set(file.path, edited);
    const history = this.histories.get(file.path) ?? { original: file, revisions: [] };
    history.revisions.push(revision);
    this.histories.set(file.path, history);
    const revisions = [...history.revisions];
    originsOfEdited.set(edited, (offset) => history.original.positionAt(originThrough(revisions, offset)));
  }

  originalOf<T extends TextFile>(file: T): T {
    return (this.histories.get(file.path)?.original as T | undefined) ?? file;
  }

  /** Where an offset in a file's current text lay in its original. */
  originOf(file: TextFile, offset: number): number {
    return originThrough(this.revisionsOf(file.path), offset);
  }

  mark({ file, start, end }: Span): Mark {
    return { path: file.path, start, end, age: this.revisionsOf(file.path).length };
  }

  /** Where a marked place lies now. */
  follow(mark: Mark): Range {
    return this.revisionsOf(mark.path)
      .slice(mark.age)
      .reduce<Range>((range, revision) => revision.follow(range), mark);
  }

  /** Where some marked places now lie, by path. Each comes once, though many fixes may have added to one list. */
  followAll(marks: readonly Mark[]): Map<string, Range[]> {
    const byPath = new Map<string, Map<string, Range>>();
    for (const mark of marks) {
      const { start, end } = this.follow(mark);
      const ranges = byPath.get(mark.path) ?? new Map<string, Range>();
      byPath.set(mark.path, ranges.set(`${start} ${end}`, { start, end }));
    }
    return new Map([...byPath].map(([path, ranges]) => [path, [...ranges.values()]]));
  }

  private revisionsOf(path: string): Revision[] {
    return this.histories.get(path)?.revisions ?? [];
  }
}
