// Edits as transforms state them.
import type { Range, Span } from '../syntax/text.js';

/**
 * New code: text, a range to copy from the file being edited, or a list of these. Copied code keeps its comments and
 * its position in reports. In text, `\n` becomes the line end that the file uses there.
 */
export type Code = string | Range | readonly Code[];

export interface Edit extends Span {
  readonly code: Code;
  /** Several fixes may need this edit, such as a declaration. It is made once. */
  readonly isShared?: boolean;
  /** Whether the last piece of `code` closes a block, which the next edit may continue. */
  readonly isContinuable?: boolean | undefined;
  /**
   * What it becomes if a continuable edit is made that ends at `start`, which then loses its last piece. So neighbours
   * share one block, whichever of them are refused.
   */
  readonly continuation?: { readonly start: number; readonly code: Code } | undefined;
}

/** Builds `Code` from a template, in which a node stands for a copy of its source. */
export function code(texts: TemplateStringsArray, ...parts: Code[]): Code {
  return texts.flatMap((text, index) => [text, parts[index] ?? '']);
}

export function piecesOf(value: Code): (string | Range)[] {
  return typeof value === 'string' || 'start' in value ? [value] : value.flatMap(piecesOf);
}

export function joined(parts: readonly Code[], separator: string): Code {
  return parts.map((part, index) => (index === 0 ? part : [separator, part]));
}

/** Two characters that would be read as parts of one token. */
const RUN_TOGETHER = /^([\w$]{2}|\+\+|--)$/;

export function replace(span: Span, replacement: Code): Edit {
  const { file, start, end } = span;
  const edit = { file, start, end, code: replacement };
  // A node's own first character may be all that parts it from the token before, as in `return(a)` and `a+(++b)`.
  const before = 'type' in span ? file.text.charAt(start - 1) : '';
  const needsSpace = /[\w$+-]/.test(before) && RUN_TOGETHER.test(before + textOfEdit(edit).charAt(0));
  return needsSpace ? { ...edit, code: [' ', replacement] } : edit;
}

export function remove(span: Span): Edit {
  return replace(span, '');
}

export function insert(file: Span['file'], offset: number, addition: Code): Edit {
  return { file, start: offset, end: offset, code: addition };
}

export function shared(edit: Edit): Edit {
  return { ...edit, isShared: true };
}

/** The text that an edit puts in. */
export function textOfEdit(edit: Edit): string {
  return piecesOf(edit.code)
    .map((piece) => textOfPiece(edit, piece))
    .join('');
}

export function textOfPiece({ file, start }: Edit, piece: string | Range): string {
  if (typeof piece !== 'string') return file.textOf(piece);
  return piece.includes('\n') ? piece.replaceAll('\n', file.lineBreakAt(start)) : piece;
}
