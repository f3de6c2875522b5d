// Findings and edits as data that JSON can hold, which outlives the trees that they came from.
import { scriptsByPath } from '../analysis/program/facts.js';
import type { Program } from '../analysis/program/program.js';
import type { Node } from '../syntax/nodes.js';
import { SourceFile } from '../syntax/source-file.js';
import { contains, type TextFile } from '../syntax/text.js';
import { ancestors, isCallable } from '../syntax/walk.js';
import { piecesOf, type Code, type Edit } from './edits.js';
import type { Finding, FixOptions, Skip } from './transform.js';

export interface PlainEdit extends Omit<Edit, 'file'> {
  readonly path: string;
}

export interface PlainFix extends Pick<FixOptions, 'noGain' | 'plan' | 'isFallback' | 'bundle' | 'formerly'> {
  readonly edits: readonly PlainEdit[];
  /** A name for each claimed node. */
  readonly claims: readonly string[];
  readonly losesComment: boolean;
  /** By path, the words in the code that it replaces and does not copy. */
  readonly dropped: Readonly<Record<string, readonly string[]>>;
}

export interface PlainNote {
  readonly path: string;
  readonly start: number;
  /** The start of the statement around it. */
  readonly statement: number;
  readonly message: string;
}

/** It has either a fix or a reason. */
export interface PlainFinding extends PlainNote {
  readonly fix?: PlainFix;
  readonly reason?: Skip['reason'];
  readonly cause?: Skip['cause'];
}

export function plainNote({ at, message }: Pick<Finding, 'at' | 'message'>): PlainNote {
  return { path: at.file.path, start: at.start, statement: statementOf(at).start, message };
}

export function plainFinding(finding: Finding): PlainFinding {
  if (finding.kind === 'skip') return { ...plainNote(finding), reason: finding.reason, cause: finding.cause };
  const { edits, noGain, plan, isFallback, bundle, formerly, claims = [] } = finding;
  const fix: PlainFix = {
    edits: edits.map(plainEdit),
    claims: claims.map(({ file, type, start, end }) => `${file.path} ${type} ${start} ${end}`),
    losesComment: losesComment(edits),
    dropped: wordsDroppedBy(edits),
    noGain,
    plan,
    isFallback,
    bundle,
    formerly,
  };
  return { ...plainNote(finding), fix };
}

export function plainEdit({ file, start, end, code, isShared, isContinuable, continuation }: Edit): PlainEdit {
  return {
    path: file.path,
    start,
    end,
    code: plainCode(code),
    isShared,
    isContinuable,
    continuation: continuation && { start: continuation.start, code: plainCode(continuation.code) },
  };
}

function plainCode(code: Code): Code {
  return piecesOf(code).map((piece) => (typeof piece === 'string' ? piece : { start: piece.start, end: piece.end }));
}

export function editIn(program: Program, { path, ...edit }: PlainEdit): Edit {
  const script = scriptsByPath(program).get(path);
  return { ...edit, file: (script ? program.textOf(script) : program.fileAt(path)) as TextFile };
}

/** A comment about a statement's first line counts for all of a statement, or loop header, that runs over several. */
function statementOf(node: Node): Node {
  const holders = ['Block', 'ContractDefinition', 'SourceUnit'];
  const isBody = (next: Node): boolean => {
    const { parent, type } = next;
    // To read a function's body would have it parsed.
    if (parent && isCallable(parent)) return type === 'Block';
    return parent !== null && 'body' in parent && parent.body === next;
  };
  return [node, ...ancestors(node)].find((next) => holders.includes(next.parent?.type ?? '') || isBody(next)) ?? node;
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

export function wordsDroppedBy(edits: readonly Edit[]): PlainFix['dropped'] {
  const dropped: Record<string, string[]> = {};
  for (const edit of edits) {
    if (!(edit.file instanceof SourceFile)) continue;
    const copies = piecesOf(edit.code).filter((piece) => typeof piece !== 'string');
    for (const token of edit.file.tokensIn(edit)) {
      const isDropped = token.kind === 'word' && !copies.some((copy) => contains(copy, token));
      if (isDropped) (dropped[edit.file.path] ??= []).push(token.text);
    }
  }
  return dropped;
}
