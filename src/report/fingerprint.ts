// Names a fix in a way that outlasts edits elsewhere in its file. The names are stored, in pull requests and by code
// scanning, so the recipe (docs/bot.md) must never change.
import { createHash } from 'node:crypto';
import type { Node } from '../syntax/nodes.js';
import type { SourceFile } from '../syntax/source-file.js';

export const KEY_LENGTH = 8;

export function keyOf(...parts: readonly (string | number)[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('base64').slice(0, KEY_LENGTH);
}

const squeezedLines = new WeakMap<SourceFile, string[]>();

/** `path` is relative to the top of the repository, and `line` is 1-based. */
export function fixKey(transform: string, path: string, file: SourceFile, line: number): string {
  const lines = squeezedLines.get(file) ?? file.text.split(/\r\n|\r|\n/).map((text) => text.replace(/\s/g, ''));
  squeezedLines.set(file, lines);
  const lineAt = (offset: number): number => file.positionAt(offset).line;
  const holds = ({ start, end }: Node): boolean => lineAt(start) <= line && line <= lineAt(end - 1);
  const outer = file.unit.members.find(holds);
  const inner = outer?.type === 'ContractDefinition' ? outer.members.find(holds) : undefined;
  const nameOf = (node: Node | undefined): string =>
    node && 'name' in node && typeof node.name === 'string' && /^(Contract|Function|Modifier)Def/.test(node.type)
      ? node.name
      : '';
  const text = lines[line - 1] ?? '';
  const twins = lines.slice(lineAt((inner ?? outer)?.start ?? 0) - 1, line - 1).filter((other) => other === text);
  return keyOf(transform, path, nameOf(outer), nameOf(inner), text, twins.length);
}
