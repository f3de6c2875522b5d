// Comments that turn transforms off: solfix's own, and those of solhint and forge-lint for the matching rule.
import { digested } from '../analysis/program/facts.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { Token } from '../syntax/tokens.js';
import { isSelectedBy } from './selection.js';
import type { Selectable } from './transform.js';

interface Directive {
  readonly comment: Token;
  readonly tool: string;
  readonly command: string;
  readonly names: string[];
}

const DIRECTIVE = /^[/*\s]*(solfix|solhint|forge-lint)(?:-|:\s*)((?:dis|en)able[\w-]*)([^]*)$/;

const directivesOf = digested('suppressions', (file): Directive[] =>
  file.comments.flatMap((comment) => {
    const [, tool, command, rest = ''] = DIRECTIVE.exec(comment.text.replace(/\*+\/$/, '')) ?? [];
    // What follows `--` is the author's reason.
    const names = (rest.split(/\s--|\s\/\//)[0] ?? '').split(/[\s,()[\]]+/).filter(Boolean);
    return tool && command ? { comment, tool, command, names } : [];
  }),
);

function concerns({ tool, names }: Directive, subject: Selectable): boolean {
  if (tool === 'solfix') return names.length === 0 || isSelectedBy(subject, names);
  return names.some((name) => subject.lintRules?.includes(name));
}

/** The comment that turns `subject` off at one of `offsets`, if there is one. */
export function suppressionAt(file: SourceFile, offsets: readonly number[], subject: Selectable): Token | undefined {
  const directives = directivesOf(file);
  if (directives.length === 0) return undefined;
  const lineOf = (offset: number): number => file.positionAt(offset).line;
  const lines = offsets.map(lineOf);
  const [offset = 0] = offsets;
  let region: Token | undefined;
  for (const directive of directives) {
    const { comment, command, tool, names } = directive;
    const isEnd = command === 'enable' || command === 'disable-end';
    // A bare `solhint-enable` ends whatever solhint comments began.
    const endsAll = isEnd && names.length === 0 && region?.text.includes(tool);
    if (!concerns(directive, subject) && !endsAll) continue;
    if (command === 'disable' || command === 'disable-start' || isEnd) {
      if (comment.start < offset) region = isEnd ? undefined : comment;
    } else if (covers(file, directive, lines, offset)) return comment;
  }
  return region;
}

function covers(file: SourceFile, { comment, command }: Directive, lines: readonly number[], offset: number): boolean {
  const { line } = file.positionAt(comment.start);
  const next = file.tokenAfter(comment.end);
  if (command === 'disable-line') return lines.includes(line);
  if (command === 'disable-previous-line') return lines.includes(line - 1);
  if (!next) return false;
  if (command === 'disable-next-item') {
    const item = file.nodesAt(next).find(({ start, parent }) => start === next.start && parent);
    return item !== undefined && item.start <= offset && offset < item.end;
  }
  // Other comments may stand between this one and its line.
  const following = file.tokenAfter(file.lineEnd(comment.end));
  return (
    command === 'disable-next-line' && following !== undefined && lines.includes(file.positionAt(following.start).line)
  );
}

export function coversOneLine({ text }: Token): boolean {
  return DIRECTIVE.exec(text)?.[2]?.endsWith('-line') ?? false;
}

/** The names in solfix's own comments, for checking. */
export function suppressedNames(file: SourceFile): { comment: Token; name: string }[] {
  return directivesOf(file)
    .filter(({ tool }) => tool === 'solfix')
    .flatMap(({ comment, names }) => names.map((name) => ({ comment, name })));
}
