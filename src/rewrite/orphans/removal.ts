// Takes a declaration or a directive out of a file, with its comments and with no blank line left over.
import { refusal, type Refusal } from '../../analysis/semantics/refusals.js';
import type { Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Range } from '../../syntax/text.js';
import type { Token } from '../../syntax/tokens.js';
import { remove, type Edit } from '../edits.js';
import { endWithComments, isDocComment, startWithComments } from '../layout.js';

const FOR_NEXT_LINE = /-next-|prettier-ignore/;
const FOR_OWN_LINE = /disable-line/;
/** A remark in words, as against a banner, a licence, a directive to a tool or code that is commented out. */
const REMARK = /^\/\/ *(?!.*(;\s*$|SPDX|[Cc]opyright|[-:] ?(dis|en)able))['"`\w]/;

/** `name` is what a comment about the node would call it. */
export function removalOf(node: Node, name: string): Edit | Refusal {
  const { file } = node;
  const span = { start: startWithOwnComments(node, name), end: endWithOwnComments(node) };
  const stray = file.commentsBefore(span).findLast((comment) => wouldPassOn(comment, node));
  if (stray) return refusal('comment', `the comment at ${file.cite(stray)} would go to the next declaration`);
  return remove({ file, ...withSpace(file, span) });
}

function isDirective({ type }: Node): boolean {
  return type === 'ImportDirective' || type === 'UsingForDeclaration';
}

function startWithOwnComments(node: Node, name: string): number {
  const { file } = node;
  const next = file.tokenAfter(node.end);
  // A remark above several declarations is their heading, and one at the top of a file is about the file.
  const isHeading =
    !file.tokenBefore(node.start) ||
    (next !== undefined && next.text !== '}' && file.positionAt(next.start).line <= file.positionAt(node.end).line + 1);
  const above = file.commentsIn({ start: startWithComments(node), end: node.start });
  // A directive has no NatSpec, so a doc comment there may be the contract's, put in the wrong place.
  const ownsDocs =
    !isDirective(node) || above.every((comment) => !isDocComment(comment) || comment.text.includes(name));
  const isOwn = (comment: Token): boolean =>
    isDocComment(comment) ? ownsDocs : FOR_NEXT_LINE.test(comment.text) || (!isHeading && REMARK.test(comment.text));
  return above[above.findLastIndex((comment) => !isOwn(comment)) + 1]?.start ?? node.start;
}

function endWithOwnComments(node: Node): number {
  const { file } = node;
  const end = endWithComments(file, node);
  const comments = file.commentsIn({ start: node.end, end });
  return comments.every(({ text }) => REMARK.test(text) || FOR_OWN_LINE.test(text)) ? end : node.end;
}

/** Whether a comment that stays would come to apply to what follows `node`. */
function wouldPassOn(comment: Token, node: Node): boolean {
  const { file } = node;
  if (FOR_NEXT_LINE.test(comment.text)) return true;
  const next = file.tokenAfter(node.end);
  const takesDocs = next !== undefined && !['}', 'import', 'using', 'pragma'].includes(next.text);
  return isDocComment(comment) && takesDocs && !file.commentsBefore(next).some(isDocComment);
}

/** A span with its lines if it has them to itself, and with a blank line that would end up beside another or a brace. */
function withSpace(file: SourceFile, { start, end }: Range): Range {
  const { text } = file;
  const isLast = text.slice(end, file.lineEnd(end)).trim() === '';
  if (!isLast) return { start, end: file.lineEnd(end) - text.slice(end, file.lineEnd(end)).trimStart().length };
  if (!file.startsLine(start)) return { start: text.slice(0, start).trimEnd().length, end };

  const nextLine = (offset: number): number =>
    Math.min(text.length, file.lineEnd(offset) + file.lineBreakAt(offset).length);
  const lineAt = (offset: number): string => text.slice(file.lineStart(offset), file.lineEnd(offset)).trim();
  const lines = { start: start - file.indentAt(start).length, end: nextLine(end) };
  const isFirstLine = file.lineStart(start) === 0;
  const [above, below] = [isFirstLine ? '{' : lineAt(lines.start - 1), lineAt(lines.end)];
  const isAtEnd = below === '}' || lines.end === text.length;
  if (above === '' && isAtEnd) return { ...lines, start: file.lineStart(lines.start - 1) };
  return below === '' && (above === '' || above.endsWith('{')) ? { ...lines, end: nextLine(lines.end) } : lines;
}
