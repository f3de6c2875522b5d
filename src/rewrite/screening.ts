// Decides, for each thing that a transform finds, whether it is a fix to make, a place to report, or out of scope.
import type { Project } from '../project/project.js';
import type { Node } from '../syntax/nodes.js';
import { SourceFile } from '../syntax/source-file.js';
import { contains } from '../syntax/text.js';
import { ancestors } from '../syntax/walk.js';
import type { Draft } from './draft.js';
import { piecesOf, type Edit } from './edits.js';
import type { Entry, Rejection } from './outcome.js';
import { suppressionAt } from './suppressions.js';
import type { Finding, Fix, Transform } from './transform.js';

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
  readonly finding: Finding;
  /** Undefined for a fix that is to be made. */
  readonly rejection: Rejection | undefined;
}

export function screen(
  transform: Transform,
  finding: Finding,
  project: Project,
  draft: Draft,
  rules: Screen,
): Candidate | undefined {
  const { at, message } = finding;
  const original = draft.originalOf(at.file);
  const offset = draft.originOf(at.file, at.start);
  const position = original.positionAt(offset);
  if (rules.covers && !rules.covers(original, position.line)) return undefined;

  const id = `${transform.id}:${original.name}:${offset}`;
  const comment = suppressionAt(original, [offset, draft.originOf(at.file, statementOf(at).start)], transform);
  const rejection: Rejection | undefined = comment
    ? { reason: 'suppressed', message: `the comment at ${original.cite(comment)} turns it off` }
    : finding.kind === 'skip'
      ? finding
      : (objectionTo(finding, project, rules) ?? rules.reject?.(id, transform));
  return {
    id,
    transform,
    finding,
    rejection,
    entry: { transform: transform.id, file: original.name, ...position, message },
  };
}

/** A comment about a statement's first line counts for all of a statement, or loop header, that runs over several. */
export function statementOf(node: Node): Node {
  const holders = ['Block', 'ContractDefinition', 'SourceUnit'];
  const isBody = (next: Node): boolean => next.parent !== null && 'body' in next.parent && next.parent.body === next;
  return [node, ...ancestors(node)].find((next) => holders.includes(next.parent?.type ?? '') || isBody(next)) ?? node;
}

function objectionTo({ edits, noGain }: Fix, project: Project, { ignoreGain }: Screen): Rejection | undefined {
  if (noGain && !ignoreGain) return { reason: 'no-gain', message: noGain };
  const closed = edits.find(({ file }) => !project.canChange(file.path));
  if (closed)
    return { reason: 'unsafe', message: `it needs an edit in ${closed.file.name}, which this run may not change` };
  return losesComment(edits) ? { reason: 'unsafe', message: 'the rewrite would lose a comment' } : undefined;
}

function losesComment(edits: readonly Edit[]): boolean {
  const copies = edits.flatMap(({ file, code }) =>
    piecesOf(code).flatMap((piece) => (typeof piece === 'string' ? [] : { file, piece })),
  );
  return edits.some(
    (edit) =>
      edit.file instanceof SourceFile &&
      edit.file
        .commentsIn(edit)
        .some((comment) => !copies.some(({ file, piece }) => file === edit.file && contains(piece, comment))),
  );
}

/** Groups the candidates into what is made as one. If part of a bundle is rejected or missing, so is the rest. */
export function bundled(candidates: readonly Candidate[]): Candidate[][] {
  const bundles = new Map<unknown, Candidate[]>();
  for (const candidate of candidates) {
    const bundle = candidate.finding.kind === 'fix' ? candidate.finding.bundle : undefined;
    const key = bundle ? `${candidate.transform.id} ${bundle.key}` : candidate;
    bundles.set(key, [...(bundles.get(key) ?? []), candidate]);
  }
  return [...bundles.values()].map((members) => {
    const finding = members[0]?.finding;
    const size = (finding?.kind === 'fix' ? finding.bundle?.size : undefined) ?? 1;
    const left = members.find(({ rejection }) => rejection);
    if (!left && members.length === size) return members;
    const other = left ? `the one at ${left.entry.file}:${left.entry.line}, which is left` : 'one outside this run';
    const rejection: Rejection = {
      reason: left?.rejection?.reason === 'suppressed' ? 'unsafe' : (left?.rejection?.reason ?? 'unsafe'),
      message: `this fix must be made together with ${other}`,
    };
    return members.map((member) => ({ ...member, rejection: member.rejection ?? rejection }));
  });
}
