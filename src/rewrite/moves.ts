// Edits that reorder declarations, each with the comments that belong to it.
import type { Node } from '../syntax/nodes.js';
import type { Span } from '../syntax/text.js';
import { insert, remove, type Edit } from './edits.js';
import { endWithComments, startWithComments } from './layout.js';

export interface Move<T extends Node> {
  readonly node: T;
  readonly edits: readonly Edit[];
}

/** A declaration with its semicolon, the comments above it and those that finish its line. */
function extentOf(node: Node): Span {
  const { file } = node;
  const next = file.tokenAfter(node.end);
  const end = next?.text === ';' ? next.end : node.end;
  const start = file.startsLine(node.start) ? startWithComments(node) : node.start;
  return { file, start, end: endWithComments(file, { start: node.start, end }) };
}

/** Where the white space around a span begins and ends, and how many lines each side of it ends. */
function surroundingsOf({ file, start, end }: Span): { from: number; to: number; above: number; below: number } {
  let [from, to] = [start, end];
  while (/\s/.test(file.text.charAt(from - 1))) from--;
  while (/\s/.test(file.text.charAt(to))) to++;
  const lines = (a: number, b: number): number => file.positionAt(b).line - file.positionAt(a).line;
  return { from, to, above: lines(from, start), below: lines(end, to) };
}

/**
 * The moves that turn one order of sibling declarations into another. A declaration that comes earlier than it did is
 * the one that moves. Undefined if they share lines in a way that could put code into a comment.
 */
export function movesFor<T extends Node>(before: readonly T[], after: readonly T[]): Move<T>[] | undefined {
  const moved = after.filter((node, index) => after.slice(index + 1).some(({ start }) => start < node.start));
  const isInline = before.some((node) => !node.file.startsLine(node.start));
  const [first, last] = [before[0], before.at(-1)];
  if (!first || !last) return [];
  const { file } = first;
  if (isInline && file.commentsIn({ start: first.start, end: extentOf(last).end }).length > 0) return undefined;
  if (!isInline && before.some((node) => surroundingsOf(extentOf(node)).below === 0)) return undefined;

  const removals = removalsOf(before.filter((node) => moved.includes(node)));
  return moved.map((node) => {
    const anchor = after.slice(0, after.indexOf(node)).findLast((other) => !moved.includes(other));
    const [extent, beside] = [extentOf(node), extentOf(anchor ?? first)];
    // Where blank lines set commented declarations apart, the one that arrives gets its own.
    const isCommented = extent.start < node.start || beside.start < (anchor ?? first).start;
    const isApart = isCommented && surroundingsOf(beside).below > 1;
    const gap = isInline ? ' ' : `${isApart ? '\n' : ''}\n${file.indentAt(anchor ? node.start : first.start)}`;
    const arrival = anchor ? insert(file, beside.end, [gap, extent]) : insert(file, beside.start, [extent, gap]);
    return { node, edits: [arrival, ...(removals.get(node) ?? [])] };
  });
}

/** Takes out each run of declarations with the white space on one side, so that blank lines neither double nor go. */
function removalsOf(nodes: readonly Node[]): Map<Node, Edit[]> {
  const runs: { first: Node; span: Span }[] = [];
  for (const node of nodes) {
    const [extent, run] = [extentOf(node), runs.at(-1)];
    if (run && surroundingsOf(run.span).to === extent.start) run.span = { ...run.span, end: extent.end };
    else runs.push({ first: node, span: extent });
  }
  return new Map(
    runs.map(({ first, span }) => {
      const { from, to, above, below } = surroundingsOf(span);
      const keepsAbove = above > below && span.file.text.charAt(to) !== '}';
      return [first, [remove(keepsAbove ? { ...span, end: to } : { ...span, start: from })]];
    }),
  );
}
