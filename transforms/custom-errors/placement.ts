// The place of a new error among the members of its contract or file.
import { edit, tree } from '../../src/toolkit.js';
import type { Edit, Node, SourceFile } from '../../src/toolkit.js';
import type { Home } from './homes.js';

/**
 * The member that a new error follows. The style guide's order is after the other errors, the events, or whatever comes
 * before the code. But a contract that declares errors among its functions gets it just ahead of the one that raises it.
 */
function anchorIn({ members }: Home, raiser: Node | undefined): Node | undefined {
  const lastError = members.findLastIndex(({ type }) => type === 'CustomErrorDefinition');
  const functions = members.map((member) => member.type === 'FunctionDefinition' && member.kind === 'function');
  const isScattered = functions.slice(0, Math.max(lastError, 0)).includes(true) && functions.includes(true, lastError);
  const firstCode = members.findIndex((member) => tree.isCallable(member) || member.type === 'ContractDefinition');
  return (
    (isScattered && raiser ? members[members.indexOf(raiser) - 1] : undefined) ??
    members[lastError] ??
    members.findLast(({ type }) => type === 'EventDefinition') ??
    (firstCode < 0 ? members.at(-1) : members[firstCode - 1])
  );
}

export function declarationIn(home: Home, text: string, raiser: Node | undefined): Edit[] {
  const { file, members } = home;
  const anchor = anchorIn(home, raiser);
  const first = members[0] ?? home;
  const ownIndent = home.type === 'SourceUnit' ? '' : file.indentAt(home.start) + edit.indentUnit(file);
  const indent = file.startsLine((anchor ?? first).start) ? file.indentAt((anchor ?? first).start) : ownIndent;
  if (anchor) {
    // An error with no doc comment of its own would take one that ends the anchor's line, which is the next member's.
    const trailing = { start: anchor.end, end: edit.endWithComments(file, anchor) };
    const end =
      !edit.isDocComment({ text }) && file.commentsIn(trailing).some(edit.isDocComment) ? anchor.end : trailing.end;
    const at = file.text.slice(end, file.lineEnd(end)).trim() === '' ? file.lineEnd(end) : end;
    return [edit.insert(file, at, edit.indented(file, indent, `\n\n${text}`)), ...blankLineAfter(file, at)].map(
      edit.shared,
    );
  }
  const start =
    home.type === 'SourceUnit'
      ? edit.startWithComments(first)
      : file.commentsBefore(first).find((comment) => file.startsLine(comment.start) || edit.isDocComment(comment))
          ?.start;
  return [edit.shared(edit.insert(file, start ?? first.start, edit.indented(file, indent, `${text}\n\n`)))];
}

/** Sets the errors off from a member on the very next line. It is an edit of its own, so that it is made only once. */
function blankLineAfter(file: SourceFile, offset: number): Edit[] {
  const lineBreak = file.lineBreakAt(offset);
  const next = offset + lineBreak.length;
  const isCrowded = file.lineEnd(offset) === offset && !/^\s*(\}|$)/.test(file.text.slice(next, file.lineEnd(next)));
  return isCrowded ? [edit.insert(file, next, '\n')] : [];
}
