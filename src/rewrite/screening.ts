// Decides, for each thing that a transform finds, whether it is a fix to make, a place to report, or out of scope.
import type { Program } from '../analysis/program/program.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { Span } from '../syntax/text.js';
import type { Token } from '../syntax/tokens.js';
import type { Draft, Mark } from './draft.js';
import { piecesOf } from './edits.js';
import type { Entry, Rejection } from './outcome.js';
import { editIn, type PlainEdit, type PlainFinding, type PlainFix } from './plain.js';
import { coversOneLine, suppressionAt } from './suppressions.js';
import type { Selectable, Transform } from './transform.js';

export interface Screen {
  readonly ignoreGain?: boolean | undefined;
  /** Whether a line of an original file is in scope. */
  readonly covers?: ((file: SourceFile, line: number) => boolean) | undefined;
  /** Why the fix with this id is not to be made, if it is not. */
  readonly reject?: ((id: string, transform: Transform) => Rejection | undefined) | undefined;
}

export interface Candidate {
  readonly id: string;
  readonly transform: Transform;
  readonly entry: Entry;
  /** Where it is reported, as that file stands now. */
  readonly file: SourceFile;
  readonly start: number;
  readonly fix: PlainFix | undefined;
  /** Undefined for a fix that is to be made. */
  readonly rejection: Rejection | undefined;
  /** The comment that rejects it, if one does. */
  readonly comment?: Token | undefined;
}

/** A candidate whose edits are in the draft. */
export interface Made {
  readonly candidate: Candidate;
  readonly marks: readonly (Mark & { readonly isShared: boolean })[];
}

export function screen(
  transform: Transform,
  { path, start, statement, message, reason, cause, fix }: PlainFinding,
  program: Program,
  draft: Draft,
  rules: Screen,
): Candidate | undefined {
  const file = program.fileAt(path) as SourceFile;
  const original = draft.originalOf(file);
  const offset = draft.originOf(file, start);
  const position = original.positionAt(offset);
  if (rules.covers && !rules.covers(original, position.line)) return undefined;

  const id = `${transform.id}:${original.name}:${offset}`;
  const places = [{ file, offsets: [start, statement] }, ...rewrittenBy(fix, program)];
  const comment = commentAgainst(fix?.formerly ? [transform, { id: fix.formerly }] : [transform], places, draft);
  const rejection: Rejection | undefined = comment
    ? { reason: 'suppressed', message: `the comment at ${comment.file.cite(comment)} turns it off` }
    : fix
      ? (objectionTo(fix, program, rules) ?? rules.reject?.(id, transform))
      : { reason: reason ?? 'unsafe', ...(cause && { cause }), message };
  const entry = { transform: transform.id, file: original.name, ...position, message };
  return { id, transform, file, start, fix, rejection, comment, entry };
}

interface Place {
  readonly file: SourceFile;
  readonly offsets: readonly number[];
}

/** A fix is reported at one place, but a comment on any code that it replaces refuses it too. */
function rewrittenBy(fix: PlainFix | undefined, program: Program): Place[] {
  return (fix?.edits ?? []).flatMap(({ path, start, end, isShared }) => {
    const file = isShared || start === end ? undefined : program.fileAt(path);
    // An edit may begin with the white space ahead of its code.
    const first = file?.tokenAfter(start)?.start ?? end;
    return file && first < end ? { file, offsets: [first] } : [];
  });
}

/** The comment that turns one of `subjects` off at one of `places`, in the original of its file. */
function commentAgainst(
  subjects: readonly Selectable[],
  places: readonly Place[],
  draft: Draft,
): (Token & Span) | undefined {
  for (const { file, offsets } of places) {
    const original = draft.originalOf(file);
    const origins = offsets.map((offset) => draft.originOf(file, offset));
    const comment = subjects.map((subject) => suppressionAt(original, origins, subject)).find(Boolean);
    if (comment) return { ...comment, file: original };
  }
  return undefined;
}

function objectionTo(
  { edits, noGain, losesComment }: PlainFix,
  program: Program,
  rules: Screen,
): Rejection | undefined {
  if (noGain && !rules.ignoreGain) return { reason: 'no-gain', message: noGain };
  const closed = edits.find(({ path }) => !program.project.canChange(path));
  if (closed) {
    const { name } = editIn(program, closed).file;
    return { reason: 'unsafe', cause: 'scope', message: `it needs an edit in ${name}, which this run may not change` };
  }
  return losesComment ? { reason: 'unsafe', cause: 'comment', message: 'the rewrite would lose a comment' } : undefined;
}

/**
 * A fix may not take code off the line on which a comment refuses another fix, or the next run would make that one. To
 * move a loop's step into its body would do so.
 */
export function keepingSuppressions(candidates: readonly Candidate[], draft: Draft): Candidate[] {
  const refused = candidates.filter(({ fix, comment }) => fix && comment && coversOneLine(comment));
  const exposes = ({ path, start, code }: PlainEdit, { file, start: at, comment }: Candidate): boolean => {
    if (path !== file.path) return false;
    const copies = piecesOf(code).filter((piece) => typeof piece !== 'string');
    if (copies.some((piece) => draft.originOf(file, piece.start) === comment?.start)) return false;
    const isOnLine = file.lineStart(start) === file.lineStart(at);
    const breaksLine = piecesOf(code).some((piece) => typeof piece === 'string' && piece.includes('\n'));
    const isCopied = copies.some((piece) => piece.start <= at && at < piece.end);
    return isOnLine ? breaksLine && (isCopied || start <= at) : isCopied;
  };
  return candidates.map((candidate) => {
    const other = refused.find((it) => !candidate.rejection && candidate.fix?.edits.some((edit) => exposes(edit, it)));
    if (!other) return candidate;
    const message = `it would move code away from the comment that turns ${other.transform.id} off`;
    return { ...candidate, rejection: { reason: 'suppressed', message } };
  });
}

/** Groups the candidates into what is made as one. If part of a bundle is rejected or missing, so is the rest. */
export function bundled(candidates: readonly Candidate[]): Candidate[][] {
  const bundles = new Map<unknown, Candidate[]>();
  for (const candidate of candidates) {
    const bundle = candidate.fix?.bundle;
    const key = bundle ? `${candidate.transform.id} ${bundle.key}` : candidate;
    if (!bundles.get(key)?.push(candidate)) bundles.set(key, [candidate]);
  }
  return [...bundles.values()].map((members) => {
    const size = members[0]?.fix?.bundle?.size ?? 1;
    const left = members.find(({ rejection }) => rejection);
    if (!left && members.length === size) return members;
    const other = left ? `the one at ${left.entry.file}:${left.entry.line}, which is left` : 'one outside this run';
    const inherited = left?.rejection?.reason === 'suppressed' ? undefined : left?.rejection;
    const rejection: Rejection = {
      ...(inherited ?? { reason: 'unsafe', cause: 'scope' }),
      message: `this fix must be made together with ${other}`,
    };
    return members.map((member) => ({ ...member, rejection: member.rejection ?? rejection }));
  });
}
