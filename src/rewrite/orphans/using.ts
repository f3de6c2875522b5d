// The `using` directives whose last call a fix has taken away.
import type { Program } from '../../analysis/program/program.js';
import { quote } from '../../analysis/semantics/causes.js';
import { versionsOf } from '../../analysis/semantics/compilers.js';
import { typeOf } from '../../analysis/semantics/expression-types.js';
import { candidatesFor } from '../../analysis/semantics/references.js';
import { refusal, type Refusal } from '../../analysis/semantics/refusals.js';
import { lookupPath } from '../../analysis/semantics/scopes.js';
import { directivesFor } from '../../analysis/semantics/using-for.js';
import type { FunctionDefinition, MemberAccess, UsingForDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import { ofType } from '../../syntax/walk.js';
import type { Change, Orphan } from './orphan.js';
import { removalOf } from './removal.js';

/** A global directive, and so any that binds an operator, is part of its type. */
function directivesIn(file: SourceFile): UsingForDeclaration[] {
  const members = file.mentions('using') ? [file.unit, ...file.contracts].flatMap((scope) => scope.members) : [];
  return ofType(members, 'UsingForDeclaration').filter(({ isGlobal }) => !isGlobal);
}

function functionsOf(program: Program, directive: UsingForDeclaration): FunctionDefinition[] {
  const paths = directive.libraryName ? [directive.libraryName] : directive.functions;
  const targets = paths.flatMap((path) => lookupPath(program, path, directive));
  return ofType(
    targets.flatMap((target) => (target.type === 'ContractDefinition' ? target.members : target)),
    'FunctionDefinition',
  );
}

/** A listed function is called by the name that the list has for it, which an import may have given it. */
function namesOf(program: Program, directive: UsingForDeclaration): string[] {
  return directive.libraryName
    ? functionsOf(program, directive).map(({ name }) => name)
    : directive.functions.map((path) => path.slice(path.lastIndexOf('.') + 1));
}

function isUsed(program: Program, directive: UsingForDeclaration): boolean {
  const { file, parent } = directive;
  const names = namesOf(program, directive);
  const functions = functionsOf(program, directive);
  const mayGoThroughIt = (access: MemberAccess): boolean => {
    const [type, meant] = [typeOf(program, access.expression), candidatesFor(program, access)];
    if (!type || meant.length === 0) return true;
    const isAttached = meant.some((it) => it.access === 'attached' && functions.some((f) => f === it.declaration));
    return isAttached && directivesFor(program, type, access).includes(directive);
  };
  const hints = names.map((name) => `. ${name}`);
  return file
    .find('MemberAccess', hints)
    .some(
      (access) => contains(parent ?? file.unit, access) && names.includes(access.memberName) && mayGoThroughIt(access),
    );
}

export function orphanedDirectives({ program, file, before, original, dropped, originOf }: Change): Orphan[] {
  return directivesIn(file).flatMap((directive) => {
    const names = namesOf(program, directive).filter((name) => dropped.has(name));
    if (names.length === 0 || isUsed(program, directive)) return [];
    const old = directivesIn(original).find(({ start }) => start === originOf(directive.start));
    if (!old || !isUsed(before, old)) return [];
    const removal = inheritance(program, directive) ?? removalOf(directive, directive.libraryName ?? names.join());
    return { at: directive, subject: quote(directive), names, removal };
  });
}

function inheritance(program: Program, { file, parent }: UsingForDeclaration): Refusal | undefined {
  const hasDerived = parent?.type === 'ContractDefinition' && parent.kind !== 'library';
  return hasDerived && !versionsOf(program, file).allFrom('0.7.0')
    ? refusal('override', 'before 0.7.0 derived contracts inherit it')
    : undefined;
}
