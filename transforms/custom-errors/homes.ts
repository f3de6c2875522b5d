// Where a project keeps its errors, and how code elsewhere names them.
import { edit, memoized, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, CustomErrorDefinition, Edit, Node, Program, RevertSite } from '../../src/toolkit.js';
import type { SourceFile, SourceUnit } from '../../src/toolkit.js';

export type Home = ContractDefinition | SourceUnit;

/** What it takes to name an error at some place. */
export interface Route {
  /** The `Errors` of `Errors.Closed`. */
  readonly qualifier?: string | undefined;
  /** Adds the error to a list of imported names. */
  readonly importing?: Edit | undefined;
}

/** An interface that a standard defines is not the project's to extend. */
const STANDARD = /(ERC|EIP)\d/;

export function homeOf(node: Node): Home {
  return tree.contractOf(node) ?? node.file.unit;
}

export function errorsIn({ members }: Home): CustomErrorDefinition[] {
  return tree.ofType(members, 'CustomErrorDefinition');
}

function nameOf(home: Home): string {
  return home.type === 'SourceUnit' ? home.file.name.replace(/^.*\/|\.sol$/g, '') : home.name;
}

/** Whether a library, interface or file is there for errors: it has nothing else but events and constants. */
function isErrorList(home: Home): boolean {
  const isListed = (member: Node): boolean =>
    member.type === 'VariableDeclaration'
      ? member.mutability === 'constant'
      : ['CustomErrorDefinition', 'EventDefinition', 'PragmaDirective', 'ImportDirective'].includes(member.type);
  return home.members.every(isListed) && (errorsIn(home).length > 0 || nameOf(home).includes('Errors'));
}

/**
 * The places, other than its own contract, where a site's error may belong, likeliest first: with the errors that the
 * contract raises already, with the constant that holds the message, or in a list that the file has in view.
 */
export function sharedHomesFor(program: Program, { call, constant }: RevertSite): Home[] {
  const own = homeOf(call);
  const { used, inView } = homesAround(program, own);
  const ofConstant = constant ? [homeOf(constant)].filter(isErrorList) : [];
  return [...new Set([...used, ...ofConstant, ...inView])].filter((home) => home !== own);
}

const homesAround = memoized((program, own: Home): { used: Home[]; inView: Home[] } => {
  const { file } = own;
  const bases = own.type === 'SourceUnit' ? [] : semantics.lineageOf(program, own).contracts.slice(1);
  const interfaces: Home[] = bases.filter((base) => base.kind === 'interface' && errorsIn(base).length > 0);
  const raised = file
    .find('RevertStatement', ['revert'])
    .filter((statement) => tree.contains(own, statement))
    .flatMap(({ revertCall }) => semantics.declarationOf(program, semantics.calledExpression(revertCall)) ?? [])
    .map(homeOf)
    .filter((home) => home === file.unit || interfaces.includes(home) || isErrorList(home));
  const countOf = (home: Home): number => raised.filter((other) => other === home).length;

  // `VaultErrors` is for `Vault` and `Errors` for anyone, but `OracleErrors` is another contract's.
  const isMeant = (home: Home): boolean =>
    ['', nameOf(own)].some((owner) =>
      ['', 'I'].some((mark) => nameOf(home).replace(/Errors(Lib)?$/, '') === mark + owner),
    );
  const imported = file.imports.flatMap(({ value }) => program.imported(file, value) ?? []);
  const lists = [...bases, ...[file, ...imported].flatMap(({ unit, contracts }) => [unit, ...contracts])].filter(
    (home) => isMeant(home) && isErrorList(home) && errorsIn(home).length > 0,
  );
  return {
    used: [...new Set(raised)].sort((a, b) => countOf(b) - countOf(a)),
    inView: [...interfaces.filter(isMeant), ...(errorsIn(file.unit).length > 0 ? [file.unit] : []), ...lists],
  };
});

/** Whether this run may add an error to a home that holds no site itself. */
export function isOpen(program: Program, home: Home): boolean {
  const { file } = home;
  return (
    program.sourceOf(file).isTarget &&
    !(home.type === 'ContractDefinition' && (STANDARD.test(home.name) || semantics.gapInFamily(program, home))) &&
    !file.comments.some(({ text }) => text.includes('solfix-disable')) &&
    semantics.availability(program, file, '0.8.4').isAvailable
  );
}

/** How code at `at` can name the error `name` of a home, if it can without a new import directive. */
export function routeTo(program: Program, home: Home, name: string, at: Node): Route | undefined {
  const visible = semantics.lookup(program, name, at);
  // After `import {Late as Closed}`, `Closed` is another error of the same home.
  if (visible.length > 0 && visible.every((it) => it.parent === home && 'name' in it && it.name === name)) return {};
  if (home.type === 'ContractDefinition') {
    const own = tree.contractOf(at);
    if (own && semantics.lineageOf(program, own).contracts.includes(home)) return visible.length === 0 ? {} : undefined;
    return isErrorList(home) && semantics.lookup(program, home.name, at)[0] === home
      ? { qualifier: home.name }
      : undefined;
  }
  if (visible.length > 0) return undefined;
  if (seenWhole(program, at.file).has(home.file)) return {};
  const directive = tree
    .ofType(at.file.unit.members, 'ImportDirective')
    .find(({ file, path }) => program.imported(file, path) === home.file);
  if (!directive || !isErrorList(home)) return undefined;
  const { file, unitAlias } = directive;
  if (unitAlias)
    return semantics.lookup(program, unitAlias, at)[0] === directive ? { qualifier: unitAlias } : undefined;
  const tokens = file.tokensIn(directive);
  const [first, last] = [tokens[2], tokens[tokens.findIndex(({ text }) => text === '}') - 1]];
  if (!first || !last || file.commentsIn(directive).length > 0) return undefined;
  const gap = file.startsLine(first.start) ? `\n${file.indentAt(first.start)}` : ' ';
  return { importing: edit.shared(edit.insert(file, last.end, `,${gap}${name}`)) };
}

/** A file and those of which it sees every name, through `import "path";`. */
export const seenWhole = memoized((program, start: SourceFile) => {
  const files = new Set([start]);
  for (const file of files) {
    for (const { path, unitAlias, symbolAliases } of tree.ofType(file.unit.members, 'ImportDirective')) {
      const imported = unitAlias || symbolAliases ? undefined : program.imported(file, path);
      if (imported) files.add(imported);
    }
  }
  return files;
});
