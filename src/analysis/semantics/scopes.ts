import type { ContractDefinition, Declaration, Node, SourceUnit, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { ancestors, callableOf, contractOf, findAll, ofType } from '../../syntax/walk.js';
import { versionsOf } from './compilers.js';
import { importsOf } from './imports.js';
import { lineageOf, signatureOf } from './inheritance.js';
import { memoized, type Program } from '../program/program.js';

function named(nodes: readonly Node[], name: string): Declaration[] {
  return nodes.filter(
    (node): node is Declaration =>
      'name' in node &&
      node.name === name &&
      node.type !== 'PragmaDirective' &&
      !(node.type === 'FunctionDefinition' && node.kind !== 'function'),
  );
}

const indexes = new WeakMap<readonly Node[], Map<string, Node[]>>();

/** The same for the members of a file or contract, which are asked about again and again. */
function namedMembers({ members }: ContractDefinition | SourceUnit, name: string): Declaration[] {
  let index = indexes.get(members);
  if (!index) {
    indexes.set(members, (index = new Map<string, Node[]>()));
    for (const member of members) {
      if ('name' in member && !index.get(member.name)?.push(member)) index.set(member.name, [member]);
    }
  }
  return named(index.get(name) ?? [], name);
}

const fileScope = memoized((_, file: SourceFile) =>
  memoized((program, name: string) => [...new Set(exported(program, file, name, new Set()))]),
);

/** What a name means at the top level of a file, imports included. */
export function lookupInFile(program: Program, file: SourceFile, name: string): Declaration[] {
  return fileScope(program, file)(program, name);
}

function exported(program: Program, file: SourceFile | undefined, name: string, seen: Set<string>): Declaration[] {
  if (!file || seen.has(`${name} ${file.path}`)) return [];
  seen.add(`${name} ${file.path}`);
  // This check spares parsing the many imports that cannot hold the answer.
  if (!importsOf(program, file).some((next) => next.mentions(name))) return [];
  const imported = ofType(file.unit.members, 'ImportDirective').flatMap((directive) => {
    const source = program.imported(file, directive.path);
    if (directive.unitAlias) return directive.unitAlias === name ? [directive] : [];
    return (directive.symbolAliases ?? [[name, null]])
      .filter(([original, alias]) => (alias ?? original) === name)
      .flatMap(([original]) => exported(program, source, original, seen));
  });
  return [...namedMembers(file.unit, name), ...imported];
}

/** The members of that name in some contracts, most derived first, less those that an earlier one overrides. */
export function membersNamed(program: Program, contracts: readonly ContractDefinition[], name: string): Declaration[] {
  const bySignature = new Map<string, Declaration>();
  const members = contracts.flatMap((contract, depth) =>
    namedMembers(contract, name).filter((member) => depth === 0 || visibilityOf(member) !== 'private'),
  );
  if (members.length < 2) return members;
  for (const member of members) {
    const signature = signatureOf(program, member);
    if (!bySignature.has(signature)) bySignature.set(signature, member);
  }
  return [...bySignature.values()];
}

export function visibilityOf(declaration: Declaration): string {
  if (declaration.type === 'FunctionDefinition') return declaration.visibility.replace('default', 'public');
  return declaration.type === 'VariableDeclaration' ? declaration.visibility.replace('default', 'internal') : 'public';
}

/** The locals and parameters that `scope` brings into view at `offset`. */
export function localsDeclaredBy(scope: Node, offset: number): VariableDeclaration[] {
  const declaredBy = (statements: (Node | null)[]): VariableDeclaration[] =>
    ofType(statements, 'VariableDeclarationStatement')
      .filter((statement) => statement.end <= offset)
      .flatMap((statement) => ofType(statement.variables, 'VariableDeclaration'));
  switch (scope.type) {
    case 'Block':
      return declaredBy(scope.statements);
    case 'ForStatement':
      return declaredBy([scope.init]);
    case 'TryStatement':
      return scope.body.start <= offset && offset < scope.body.end ? scope.returnParameters : [];
    case 'CatchClause':
      return scope.parameters;
    case 'FunctionDefinition':
    case 'ModifierDefinition':
      return [...scope.parameters, ...scope.returnParameters];
    default:
      return [];
  }
}

/** What a name means where `at` stands: several declarations if it is overloaded, none if it is built in or unknown. */
export function lookup(program: Program, name: string, at: Node): Declaration[] {
  if (at.type === 'ModifierInvocation' && at.isQualified && at.name === name) return [];
  for (const scope of ancestors(at)) {
    const local = localsDeclaredBy(scope, at.start).find((variable) => variable.name === name);
    if (local) return [local];
  }
  // Before 0.5.0 a local is in view throughout its function.
  const versions = versionsOf(program, at.file);
  const body = versions.allFrom('0.5.0') ? undefined : callableOf(at)?.body;
  const hoisted = body ? named(findAll(body, 'VariableDeclaration'), name) : [];
  if (hoisted.length > 0 && !versions.anyFrom('0.5.0')) return hoisted;
  return [...lookupOutside(program, name, at), ...hoisted];
}

function lookupOutside(program: Program, name: string, at: Node): Declaration[] {
  const contract = contractOf(at);
  if (!contract || (at.parent?.type === 'InheritanceSpecifier' && at.type === 'UserDefinedTypeName')) {
    return lookupInFile(program, at.file, name);
  }
  const { contracts, unresolved } = lineageOf(program, contract);
  const members = membersNamed(program, contracts, name).filter((member) => visibilityOf(member) !== 'external');
  if (members.length > 0) return members;
  // An unresolved base may hide a free function or a constant with one of its own.
  return lookupInFile(program, at.file, name).filter(
    ({ type }) => !unresolved || (type !== 'FunctionDefinition' && type !== 'VariableDeclaration'),
  );
}

/** What `Owner.name` means, where the owner is a contract, an enum or an imported file. */
export function lookupIn(program: Program, owner: Declaration, name: string): Declaration[] {
  if (owner.type === 'ContractDefinition') return membersNamed(program, lineageOf(program, owner).contracts, name);
  if (owner.type === 'EnumDefinition') return named(owner.members, name);
  const file = owner.type === 'ImportDirective' ? program.imported(owner.file, owner.path) : undefined;
  return file ? lookupInFile(program, file, name) : [];
}

/** What a dotted name such as `Lib.Struct` means. It never means a local. */
export function lookupPath(program: Program, path: string, at: Node): Declaration[] {
  const [first = '', ...rest] = path.split('.');
  return rest.reduce(
    (owners, name) => (owners[0] ? lookupIn(program, owners[0], name) : []),
    lookupOutside(program, first, at),
  );
}
