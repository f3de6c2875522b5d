// Which names are free for something new.
import type { ContractDefinition, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { ancestors, callableOf, closest, ofType } from '../../syntax/walk.js';
import { versionsOf } from './compilers.js';
import { importersOf, importsOf } from './imports.js';
import { familyOf, derivedContractsOf } from './inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { lookup, lookupInFile } from './scopes.js';

/**
 * The words in some code, other than those after a dot, which name a member of something else. One after `this.` counts,
 * since another fix of the same pass may take the `this.` away.
 */
const namesIn = memoized((_, node: Node) => {
  const tokens = node.file.tokensIn(node);
  const isOwn = (index: number): boolean => tokens[index - 1]?.text !== '.' || tokens[index - 2]?.text === 'this';
  return new Set(tokens.filter((_, index) => isOwn(index)).map(({ text }) => text));
});

/** Whether a local of this name, declared just before `statement`, would neither hide nor be hidden by anything. */
export function isFreeForLocal(program: Program, name: string, statement: Node): boolean {
  const isHoisted = !versionsOf(program, statement.file).allFrom('0.5.0');
  const scope = isHoisted ? callableOf(statement) : closest(statement.parent ?? statement, 'Block');
  if (!scope || namesIn(program, scope).has(name) || lookup(program, name, statement).length > 0) return false;
  // A local that a block around it declares further down is not in scope yet, but solc warns that it is shadowed.
  const isDeclaredLater = ofType(ancestors(statement), 'Block')
    .flatMap(({ statements }) => ofType(statements, 'VariableDeclarationStatement'))
    .some(({ variables }) => variables.some((variable) => variable?.name === name));
  if (isDeclaredLater) return false;
  // An external function is not in scope, but solc warns about a local that shares its name.
  const contract = closest(statement, 'ContractDefinition');
  return !contract?.members.some((member) => 'name' in member && member.name === name);
}

/**
 * Whether a contract can gain a member of this name without a clash in itself, its bases, its derived contracts or
 * their files.
 */
export function isFreeForMember(program: Program, name: string, contract: ContractDefinition): boolean {
  return (
    familyOf(program, contract).every((relative) => !namesIn(program, relative).has(name)) &&
    derivedContractsOf(program, contract).every(({ file }) => lookupInFile(program, file, name).length === 0)
  );
}

/** Why some top-level names that a file or its importers see are out of sight, if they are. */
export const gapInImports = memoized((program, file: SourceFile): string | undefined => {
  const missing = [...new Set(importersOf(program, file).flatMap((importer) => importsOf(program, importer)))]
    .filter((next) => next.imports.some(({ value }) => !program.imported(next, value)))
    .flatMap(({ unit }) => ofType(unit.members, 'ImportDirective'))
    .find((next) => !next.unitAlias && !next.symbolAliases && !program.imported(next.file, next.path));
  return missing && `the import at ${missing.file.cite(missing)} is not resolved`;
});

/** Whether a file can gain a top-level declaration of this name without a clash in itself or in an importer. */
export function isFreeInFile(program: Program, name: string, file: SourceFile): boolean {
  return (
    !gapInImports(program, file) &&
    importersOf(program, file).every(
      (importer) => !importer.mentions(name) && lookupInFile(program, importer, name).length === 0,
    )
  );
}
