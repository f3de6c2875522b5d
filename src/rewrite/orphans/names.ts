// The top-level names that a file asks for.
import type { ImportDirective } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import { ofType } from '../../syntax/walk.js';

export function importsIn({ unit }: SourceFile): ImportDirective[] {
  return ofType(unit.members, 'ImportDirective');
}

const known = new WeakMap<SourceFile, ReadonlySet<string>>();

/** The words of a file outside its imports, less those after a dot, and the contracts that `@inheritdoc` names. */
export function namesUsedIn(file: SourceFile): ReadonlySet<string> {
  let names = known.get(file);
  if (names) return names;
  const directives = importsIn(file);
  const words = file.tokens.filter(
    (token, index) =>
      token.kind === 'word' &&
      file.tokens[index - 1]?.text !== '.' &&
      !directives.some((directive) => contains(directive, token)),
  );
  const comments = file.comments.map(({ text }) => text).join('\n');
  const inherited = Array.from(comments.matchAll(/@inheritdoc[\s*/]+([\w$]+)/g), ([, name = '']) => name);
  known.set(file, (names = new Set([...words.map(({ text }) => text), ...inherited])));
  return names;
}
