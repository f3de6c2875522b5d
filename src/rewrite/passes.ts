// Runs the transforms over the project until none has a fix left.
import { digested } from '../analysis/program/facts.js';
import { Program } from '../analysis/program/program.js';
import { digestOf } from '../project/cache.js';
import type { Project } from '../project/project.js';
import { ParseError, SourceFile } from '../syntax/source-file.js';
import type { Range, TextFile } from '../syntax/text.js';
import type { Answers } from './answers.js';
import { Draft } from './draft.js';
import { Orphans } from './orphans/index.js';
import { editIn, plainFinding, type PlainFinding } from './plain.js';
import { EditSet } from './revision.js';
import { bundled, keepingSuppressions, screen, type Candidate, type Made, type Screen } from './screening.js';
import type { Transform } from './transform.js';

// Fixes in one function may take a pass each, so this is far above what real code needs.
const MAX_PASSES = 100;

/** A fault of a transform, not of the input. The run starts again without that transform in that file. */
export class TransformFault extends Error {
  constructor(
    readonly transform: string,
    readonly file: TextFile,
    cause: string,
  ) {
    super(cause);
  }
}

export interface PassOptions extends Screen {
  readonly transforms: readonly Transform[];
  /** Transforms that are off, whose fixes are only counted. */
  readonly dormant?: readonly Transform[] | undefined;
  readonly answers: Answers;
  readonly isBarred: (transform: Transform, path: string) => boolean;
  readonly onProgress?: ((activity: string) => void | Promise<void>) | undefined;
}

export interface Passes {
  readonly draft: Draft;
  /** The program as the last pass left it. */
  readonly program: Program;
  readonly made: Made[];
  readonly left: Candidate[];
}

type IsDue = (transform: Transform, path: string) => boolean;

function keyOf({ id }: Transform, path: string): string {
  return `${id} ${path}`;
}

export async function runPasses(project: Project, options: PassOptions): Promise<Passes> {
  const draft = new Draft();
  const made: Made[] = [];
  const orphans = new Orphans(project, draft, options);
  const rank = ({ transform }: Candidate): number => options.transforms.indexOf(transform);
  // A fix mostly leads to others in its own file, so those are searched first. The last search covers everything.
  let busy = new Set<string>();
  let waiting = new Set<string>();
  // A fix that a comment refuses stays in view, so that no other takes its code away from that comment.
  const suppressed = new Set<string>();
  for (let pass = 1; ; pass++) {
    const program = new Program(project, new Map(draft.edited));
    const targets = program.files.filter((file) => program.sourceOf(file).isTarget);
    const search = (isDue: IsDue, transforms = options.transforms): Promise<Candidate[]> => {
      const isBarred = (transform: Transform, path: string): boolean =>
        !isDue(transform, path) || options.isBarred(transform, path);
      return collect(transforms, targets, program, draft, { ...options, isBarred });
    };
    const isLikely: IsDue = (transform, path) =>
      busy.has(path) &&
      (!transform.isIndependent || [waiting, suppressed].some((set) => set.has(keyOf(transform, path))));
    const candidates = await search(isLikely);
    if (!bundled(candidates).some(isReady)) {
      const removals = orphans.remove(made, program, apply);
      for (const removal of removals) made.push(removal);
      if (removals.length > 0) continue;
      for (const candidate of await search((transform, path) => !isLikely(transform, path))) candidates.push(candidate);
      candidates.sort((a, b) => rank(a) - rank(b));
    }
    const bundles = bundled(candidates);
    const ready = layoutsFirst(bundles.filter(isReady));
    const restless = ready[0]?.[0];
    if (!restless) {
      const dormant = await search(() => true, options.dormant ?? []);
      const available = bundled(dormant)
        .flat()
        .filter(({ rejection }) => !rejection);
      const offers = available.map((candidate): Candidate => {
        const message = `${candidate.entry.message} (--enable ${candidate.transform.id})`;
        return { ...candidate, rejection: { reason: 'not-enabled', message } };
      });
      return { draft, program, made, left: [...bundles.flat(), ...orphans.left, ...offers] };
    }
    if (pass >= MAX_PASSES) {
      // Of two transforms that undo each other's work, the later in the catalogue gives way.
      const recent = made.slice(-ready.length - 1).map(({ candidate }) => candidate);
      const { transform, file } = recent.reduce((a, b) => (rank(b) > rank(a) ? b : a), restless);
      throw new TransformFault(transform.id, file, 'it never runs out of fixes');
    }
    const applied = apply(ready, program, draft);
    for (const fix of applied) made.push(fix);
    const done = new Set(applied.map(({ candidate }) => candidate));
    const undone = bundles
      .filter(isReady)
      .flat()
      .filter((candidate) => !done.has(candidate));
    waiting = new Set(undone.map(({ transform, file }) => keyOf(transform, file.path)));
    for (const { transform, file, comment } of candidates) if (comment) suppressed.add(keyOf(transform, file.path));
    busy = new Set(ready.flat().map(({ file }) => file.path));
  }
}

function isReady([first]: readonly Candidate[]): boolean {
  return !first?.rejection;
}

/** What is in storage is settled first, so that no other fix caches a variable that is about to leave it. */
function layoutsFirst(ready: Candidate[][]): Candidate[][] {
  const layouts = ready.filter(([first]) => first?.transform.effect === 'storage-layout');
  return layouts.length > 0 ? layouts : ready;
}

export async function collect(
  transforms: readonly Transform[],
  targets: readonly SourceFile[],
  program: Program,
  draft: Draft,
  options: PassOptions,
): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const transform of transforms) {
    for (const file of targets) {
      if (options.isBarred(transform, file.path)) continue;
      await options.onProgress?.(`${transform.id}: ${file.name}`);
      try {
        for (const finding of options.answers.about(program, file, transform, () => run(transform, file, program))) {
          const candidate = screen(transform, finding, program, draft, options);
          if (candidate) candidates.push(candidate);
        }
      } catch (error) {
        if (error instanceof ParseError) throw error;
        throw new TransformFault(transform.id, file, error instanceof Error ? error.message : String(error));
      }
    }
  }
  return keepingSuppressions(candidates, draft);
}

function run(transform: Transform, file: SourceFile, program: Program): PlainFinding[] {
  program.startClock();
  const findings: PlainFinding[] = [];
  for (const finding of transform.run(file, program)) {
    program.checkClock();
    findings.push(plainFinding(finding));
  }
  program.stopClock();
  return findings;
}

/** Makes the fixes that do not get in each other's way; earlier transforms go first. */
export function apply(bundles: readonly Candidate[][], program: Program, draft: Draft): Made[] {
  const sets = new Map<TextFile, EditSet>();
  const setFor = (file: TextFile): EditSet => sets.get(file) ?? (sets.set(file, new EditSet()).get(file) as EditSet);
  // Each claimed node, with the plan that claims it.
  const claimed = new Map<string, string | undefined>();
  const turnOf = ([first]: Candidate[]): number => Number(first?.fix?.isFallback ?? false);
  const isClear = ({ fix }: Candidate): boolean =>
    (fix?.edits ?? []).map((edit) => editIn(program, edit)).every((edit) => setFor(edit.file).admits(edit));
  const waitsForNeighbour = waitingTogether(bundles.flat(), isClear);
  const made: Made[] = [];
  for (const bundle of bundles.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    const plan = bundle[0]?.fix?.plan;
    const claims = bundle.flatMap(({ fix }) => fix?.claims ?? []);
    if (claims.some((node) => claimed.has(node) && (!plan || claimed.get(node) !== plan))) continue;
    if (bundle.some(waitsForNeighbour) || !bundle.every(isClear)) continue;
    const fixes = bundle.map((candidate) => ({
      candidate,
      edits: (candidate.fix?.edits ?? []).map((edit) => editIn(program, edit)),
    }));
    for (const node of claims) claimed.set(node, plan);
    for (const { candidate, edits } of fixes) {
      try {
        for (const edit of edits) setFor(edit.file).add(edit);
      } catch (error) {
        throw new TransformFault(candidate.transform.id, candidate.file, (error as Error).message);
      }
      made.push({ candidate, marks: edits.map((edit) => ({ ...draft.mark(edit), isShared: edit.isShared ?? false })) });
    }
  }
  const blaming = (file: TextFile, step: () => void): void => {
    try {
      step();
    } catch (error) {
      throw error instanceof ParseError ? blame(made, file, error, draft) : error;
    }
  };
  for (const [file, { edits }] of sets) blaming(file, () => draft.revise(file, edits));
  for (const [path, ranges] of draft.followAll(made.flatMap(({ marks }) => marks))) {
    const revised = draft.edited.get(path);
    if (revised instanceof SourceFile) blaming(revised, () => checkParse(revised, ranges));
  }
  return made;
}

/**
 * Edits share a block only if one pass makes them. So of the fixes that may, and have the same claims, all wait if any
 * is not clear when the first has its turn.
 */
function waitingTogether(
  candidates: readonly Candidate[],
  isClear: (candidate: Candidate) => boolean,
): (candidate: Candidate) => boolean {
  const groups = new Map<string, { members: Candidate[]; waits?: boolean }>();
  const keyOf = ({ fix }: Candidate): string | undefined =>
    fix?.edits.some(({ isContinuable }) => isContinuable) ? fix.claims.join() : undefined;
  for (const candidate of candidates) {
    const key = keyOf(candidate);
    if (key && !groups.get(key)?.members.push(candidate)) groups.set(key, { members: [candidate] });
  }
  return (candidate) => {
    const group = groups.get(keyOf(candidate) ?? '');
    return !!group && (group.waits ??= !group.members.every(isClear));
  };
}

/** Throws a `ParseError` unless the code at each range parses. */
function checkParse(file: SourceFile, ranges: readonly Range[]): void {
  const places = digestOf(ranges.map(({ start, end }) => `${start}-${end}`).join());
  digested(`parses ${places}`, () => ranges.map((range) => file.nodesAt(range)).length)(file);
}

/** The fault lies with whichever fix edited nearest to where parsing stopped. */
function blame(made: readonly Made[], file: TextFile, error: ParseError, draft: Draft): TransformFault {
  const distance = ({ marks }: Made): number =>
    Math.min(
      ...marks
        .filter(({ path }) => path === file.path)
        .map((mark) => Math.abs(draft.follow(mark).start - error.offset)),
    );
  const { candidate } = made.reduce((nearest, next) => (distance(next) < distance(nearest) ? next : nearest));
  return new TransformFault(candidate.transform.id, candidate.file, `its output does not parse: ${error.message}`);
}
