// The comment that a new error gets.
import { edit } from '../../src/toolkit.js';
import type { Node, RevertSite, VariableDeclaration } from '../../src/toolkit.js';

/** A tag that the compiler takes on a constant but not on an error, such as `@return`. */
const UNFIT_TAG = /@(?!notice\b|dev\b|custom:)/;
/** A line comment of three words or more that is not code, a directive to a tool, or a note such as `TODO:`. */
const SENTENCE = /^\/\/ +(?!\S+:|.*(?:[@;]|-disable|-ignore))['"]?([A-Za-z]\S*(?: +\S+){2,}?)['"]? *$/;

/** A message with a tag in it would be read as NatSpec, and might not compile. */
export function commentFor(message: string): string {
  return `${message.includes('@') ? '//' : '///'} ${message.trim()}`;
}

/** What the project says about the constant that holds the message, or else the message itself. */
export function documentationFor({ constant }: RevertSite, message: string): string {
  return (constant && (natSpecOf(constant) ?? remarkOn(constant))) ?? commentFor(message);
}

/** The comments directly above a declaration, without the indentation of their later lines. */
export function commentsAbove(node: Node): string[] {
  const { file } = node;
  return file.commentsIn({ start: edit.startWithComments(node), end: node.start }).map(({ text, start }) => {
    const indent = file.indentAt(start);
    const lines = text.trimEnd().split(/\r\n?|\n/);
    return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join('\n');
  });
}

function natSpecOf(constant: VariableDeclaration): string | undefined {
  const text = commentsAbove(constant)
    .filter((comment) => edit.isDocComment({ text: comment }))
    .join('\n');
  return text === '' || UNFIT_TAG.test(text) ? undefined : text;
}

/** A plain comment on the constant's line, or above it unless it heads a run of declarations. */
function remarkOn(constant: VariableDeclaration): string | undefined {
  const { file } = constant;
  const beside = file
    .commentsIn({ start: constant.end, end: edit.endWithComments(file, constant) })
    .map(({ text }) => text);
  const next = file.tokenAfter(constant.end);
  const isInRun =
    next && next.text !== '}' && file.positionAt(next.start).line <= file.positionAt(constant.end).line + 1;
  const comments = beside.length > 0 || isInRun ? beside : commentsAbove(constant);
  const lines = comments.flatMap((comment) => SENTENCE.exec(comment)?.[1] ?? []);
  return lines.length > 0 && lines.length === comments.length ? lines.map(commentFor).join('\n') : undefined;
}
