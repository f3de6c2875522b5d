// Finds what the fixes of a run have left unused. Its removal is one more fix of the transform that took the last use,
// so it can be suppressed or dropped like any other, and is not found at all if a use stays.
import { Program } from '../../analysis/program/program.js';
import { importersOf } from '../../analysis/semantics/imports.js';
import { digestOf } from '../../project/cache.js';
import type { Project } from '../../project/project.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Answers } from '../answers.js';
import type { Draft } from '../draft.js';
import { plainEdit, wordsDroppedBy, type PlainFinding } from '../plain.js';
import { screen, type Candidate, type Made, type Screen } from '../screening.js';
import { orphanedImports } from './imports.js';
import { orphanedPrivateMembers, orphanedSharedConstants } from './members.js';
import type { Change, Orphan } from './orphan.js';
import { orphanedDirectives } from './using.js';

const SEARCHES = [orphanedDirectives, orphanedPrivateMembers, orphanedSharedConstants, orphanedImports];

interface PlainOrphan {
  readonly finding: PlainFinding;
  readonly names: readonly string[];
}

/** Makes those of some fixes that do not get in each other's way. */
type Apply = (bundles: Candidate[][], program: Program, draft: Draft) => Made[];

export class Orphans {
  private readonly before: Program;
  /** Those that stay, as of the last call of `remove`. */
  left: Candidate[] = [];

  constructor(
    private readonly project: Project,
    private readonly draft: Draft,
    private readonly options: Screen & { readonly answers: Answers },
  ) {
    this.before = new Program(project);
  }

  /** Removes what `fixes` left unused, and in turn what only that used: a `using` directive, then its import. */
  remove(fixes: readonly Made[], first: Program, apply: Apply): Made[] {
    const removals: Made[] = [];
    for (let program = first; ; program = new Program(this.project, new Map(this.draft.edited))) {
      const made = [...fixes, ...removals];
      const found = this.find(made, program);
      const ready = found.filter(({ rejection }) => !rejection).map((candidate) => [candidate]);
      if (ready.length === 0) {
        this.left = found;
        return removals;
      }
      for (const { candidate, marks } of apply(ready, program, this.draft)) {
        removals.push({ candidate, marks: [...marks, ...linksTo(made, candidate, this.before)] });
      }
    }
  }

  private find(made: readonly Made[], program: Program): Candidate[] {
    // Like the declaration of a new error, a removal belongs to its fix even on a line that is out of scope.
    const rules = { ...this.options, covers: undefined };
    const found = new Map<string, Candidate>();
    for (const [path, takers] of takersByFile(made)) {
      const file = program.fileAt(path);
      for (const { finding, names } of file ? this.orphansOf(program, file, new Set(takers.keys())) : []) {
        const taker = [...takers].findLast(([word]) => names.includes(word))?.[1];
        const candidate = taker && screen(taker.transform, finding, program, this.draft, rules);
        if (candidate) found.set(`${finding.path} ${finding.start}`, candidate);
      }
    }
    return [...found.values()];
  }

  private orphansOf(program: Program, file: SourceFile, dropped: ReadonlySet<string>): PlainOrphan[] {
    const { before, draft } = this;
    const original = draft.originalOf(file);
    const originOf = (offset: number): number => draft.originOf(file, offset);
    const change: Change = { program, file, before, original, dropped, originOf };
    const question = `orphans ${digestOf([original.digest, ...dropped].join())}`;
    return this.options.answers.about(program, file, question, () =>
      SEARCHES.flatMap((search) => search(change)).map(plainOrphan),
    );
  }
}

/** For each file, the words that fixes took out of it, each with the last fix to do so. The latest come last. */
function takersByFile(made: readonly Made[]): Map<string, Map<string, Candidate>> {
  const files = new Map<string, Map<string, Candidate>>();
  for (const { candidate } of made) {
    for (const [path, words] of Object.entries(candidate.fix?.dropped ?? {})) {
      const takers = files.get(path) ?? new Map<string, Candidate>();
      files.set(path, takers);
      for (const word of words) {
        takers.delete(word);
        takers.set(word, candidate);
      }
    }
  }
  return files;
}

function plainOrphan({ at, subject, names, removal, bystanders }: Orphan): PlainOrphan {
  const { path } = at.file;
  const place = { path, start: at.start, statement: at.start };
  if (!('code' in removal)) {
    const message = `the fixes leave ${subject} unused, but ${removal.message}`;
    return { names, finding: { ...place, message, reason: 'unsafe', cause: removal.cause } };
  }
  // A file may get a name through either of two imports, so these go one at a time.
  const claims = bystanders ? [at.file, ...bystanders].map((user) => `imports for ${user.path}`) : [];
  const fix = { edits: [plainEdit(removal)], claims, losesComment: false, dropped: wordsDroppedBy([removal]) };
  return { names, finding: { ...place, message: `remove ${subject}, which nothing uses`, fix } };
}

/** Importers may have needed an import until their own fixes. A mark in each has the files written together. */
function linksTo(made: readonly Made[], { file, fix }: Candidate, before: Program): Made['marks'] {
  const isImport = fix?.claims.length !== 0;
  const importers = new Set(isImport ? importersOf(before, file).map(({ path }) => path) : []);
  importers.delete(file.path);
  const marks = made.flatMap((other) => other.marks).filter(({ path }) => importers.has(path));
  return [...new Map(marks.map((mark) => [mark.path, { ...mark, isShared: true }])).values()];
}
