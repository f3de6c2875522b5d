// The imports whose last use a fix has taken away.
import { closure, memoized, type Program } from '../../analysis/program/program.js';
import { quote } from '../../analysis/semantics/causes.js';
import { importersOf } from '../../analysis/semantics/imports.js';
import { refusal, type Refusal } from '../../analysis/semantics/refusals.js';
import type { ImportDirective } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Span } from '../../syntax/text.js';
import { ofType } from '../../syntax/walk.js';
import { remove, type Edit } from '../edits.js';
import { importsIn, namesUsedIn } from './names.js';
import type { Change, Orphan } from './orphan.js';
import { removalOf } from './removal.js';
import { Trial } from './trial.js';

/** What can be taken out alone: a whole directive, or one name of its list. */
interface Import {
  readonly directive: ImportDirective;
  readonly at: Span;
  /** The name that it binds. `import "path";` binds none, and brings in all that the other file has. */
  readonly name: string | undefined;
}

function partsOf(directive: ImportDirective): Import[] {
  const { file, unitAlias, symbolAliases } = directive;
  if (!symbolAliases) return [{ directive, at: directive, name: unitAlias ?? undefined }];
  // They follow `import {`, each as `A` or `A as B`, with a comma between.
  const tokens = file.tokensIn(directive).slice(2);
  return symbolAliases.map(([name, alias]) => {
    const own = tokens.splice(0, alias ? 4 : 2).slice(0, -1);
    return { directive, at: { file, start: own[0]?.start ?? 0, end: own.at(-1)?.end ?? 0 }, name: alias ?? name };
  });
}

function declaredIn(file: SourceFile | undefined): string[] {
  const members = file?.unit.members ?? [];
  return members.flatMap((member) => ('name' in member && member.type !== 'PragmaDirective' ? member.name : []));
}

const wholeImports = memoized((program, start: SourceFile) =>
  closure([start], (file) =>
    importsIn(file).flatMap(({ path, unitAlias, symbolAliases }) =>
      unitAlias || symbolAliases ? [] : (program.imported(file, path) ?? []),
    ),
  ),
);

const exportedBy = memoized((program, start: SourceFile) =>
  wholeImports(program, start).flatMap((file) => [
    ...declaredIn(file),
    ...importsIn(file).flatMap((directive) => partsOf(directive).flatMap(({ name }) => name ?? [])),
  ]),
);

function sourceOf(program: Program, { directive }: Import): SourceFile | undefined {
  return program.imported(directive.file, directive.path);
}

/** The names for whose sake an import is there, which are not those that its file merely passes on. */
function ownNames(program: Program, part: Import): string[] {
  return part.name ? [part.name] : declaredIn(sourceOf(program, part));
}

function allNames(program: Program, part: Import): string[] {
  const source = sourceOf(program, part);
  return part.name ? [part.name] : source ? exportedBy(program, source) : [];
}

export function orphanedImports({ program, file, original, dropped }: Change): Orphan[] {
  if (file.imports.length === 0) return [];
  const used = namesUsedIn(file);
  const lost = [...dropped].filter((word) => !used.has(word) && namesUsedIn(original).has(word));
  if (lost.length === 0) return [];
  const suppliers = (name: string): number =>
    importsIn(original)
      .flatMap(partsOf)
      .filter((part) => allNames(program, part).includes(name)).length;

  return importsIn(file)
    .flatMap(partsOf)
    .flatMap((part): Orphan[] => {
      const [own, all] = [ownNames(program, part), allNames(program, part)];
      const names = lost.filter((name) => own.includes(name) || (all.includes(name) && suppliers(name) === 1));
      if (names.length === 0 || own.some((name) => used.has(name))) return [];
      const { directive, at, name } = part;
      const orphan = { at, names, subject: name ? `the import of \`${name}\`` : quote(directive) };
      const removal = editFor(part, names.join());
      const trial = new Trial(program, 'code' in removal ? removal : bareEditFor(part), all);
      if (trial.nameLostBy(file)) return [];
      const others = importersOf(program, file).filter((importer) => importer !== file);
      const obstacle = unresolvedThrough(program, part) ?? trial.obstacle(others);
      return [{ ...orphan, removal: obstacle ?? removal, bystanders: others.filter((it) => trial.concerns(it)) }];
    });
}

/** The edit for a directive or a name alone, whatever comments it has. A name goes with one comma. */
function bareEditFor({ directive, at }: Import): Edit {
  const parts = partsOf(directive).map((part) => part.at);
  const index = parts.findIndex(({ start }) => start === at.start);
  const [previous, next] = [parts[index - 1], parts[index + 1]];
  return remove(next ? { ...at, end: next.start } : previous ? { ...at, start: previous.end } : directive);
}

function editFor(part: Import, name: string): Edit | Refusal {
  const { directive } = part;
  if (directive.file.commentsIn(directive).length > 0) return refusal('comment', 'there is a comment inside it');
  return partsOf(directive).length > 1 ? bareEditFor(part) : removalOf(directive, name);
}

function unresolvedThrough(program: Program, part: Import): Refusal | undefined {
  const source = part.name ? undefined : sourceOf(program, part);
  const missing = (source ? wholeImports(program, source) : [])
    .flatMap(({ unit }) => ofType(unit.members, 'ImportDirective'))
    .find(({ file, path, unitAlias, symbolAliases }) => !unitAlias && !symbolAliases && !program.imported(file, path));
  return (
    missing && refusal('unresolved', `it passes on the import at ${missing.file.cite(missing)}, which is not resolved`)
  );
}
