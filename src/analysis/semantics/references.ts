// What an identifier or a member access refers to, and where a declaration is referred to.
import type { AssemblyIdentifier, Declaration, Expression, FunctionCall, Identifier } from '../../syntax/nodes.js';
import type { MemberAccess, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, findAll, isLocal, ofType, unwrap } from '../../syntax/walk.js';
import { converts } from './conversions.js';
import { getterOf, typeOfFunction, typeOfVariable } from './declared-types.js';
import { typeOf } from './expression-types.js';
import { importersOf } from './imports.js';
import { lineageOf, namesOf } from './inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { lookup, lookupIn, membersNamed, visibilityOf } from './scopes.js';
import type { Type } from './types.js';
import { attachedFunctions } from './using-for.js';

export interface Referent {
  readonly declaration: Declaration;
  /** `attached`: through `using for`, with the value as first argument. `external`: through a contract's address. */
  readonly access: 'plain' | 'attached' | 'external';
}

export type Reference = Identifier | MemberAccess | AssemblyIdentifier;

/** All that goes by the name of a reference, whatever the arguments of its call. */
export function candidatesFor(program: Program, reference: Reference): Referent[] {
  return reference.type === 'MemberAccess'
    ? membersOf(program, reference)
    : lookupName(program, reference).map((declaration) => ({ declaration, access: 'plain' }));
}

/** All that a reference may mean, once the arguments of its call have ruled out what they can. */
export const referentsOf: (program: Program, reference: Reference) => Referent[] = memoized(
  (program, reference: Reference) => {
    const found = candidatesFor(program, reference);
    const call = found.length > 1 ? callOf(reference) : undefined;
    return call ? found.filter((referent) => accepts(program, referent, call) !== false) : found;
  },
  () => [],
);

/** The one declaration that a node refers to, if it is a reference and that is certain. */
export function declarationOf(program: Program, node: Node): Declaration | undefined {
  if (node.type !== 'Identifier' && node.type !== 'MemberAccess' && node.type !== 'AssemblyIdentifier')
    return undefined;
  const referents = referentsOf(program, node);
  return referents.length === 1 ? referents[0]?.declaration : undefined;
}

export function variableOf(program: Program, node: Node): VariableDeclaration | undefined {
  const declaration = declarationOf(program, node);
  return declaration?.type === 'VariableDeclaration' ? declaration : undefined;
}

/** Every reference that may mean `variable`, in any file. */
export function referencesTo(program: Program, variable: VariableDeclaration): Reference[] {
  const { name } = variable;
  const types = ['Identifier', 'MemberAccess', 'AssemblyIdentifier'] as const;
  const owner = isLocal(variable) ? callableOf(variable) : undefined;
  const files = variable.visibility === 'private' ? [variable.file] : importersOf(program, variable.file);
  const names = variable.parent?.type === 'SourceUnit' ? namesOf(variable, files) : [name];
  const nodes = owner
    ? findAll(owner, ...types)
    : files.flatMap((file) => file.find([...types], [...names, `${name}_slot`]));
  return nodes.filter(
    (node) =>
      names.some((known) => (node.type === 'MemberAccess' ? node.memberName : node.name).startsWith(known)) &&
      referentsOf(program, node).some(({ declaration }) => declaration === variable),
  );
}

function lookupName(program: Program, node: Identifier | AssemblyIdentifier): Declaration[] {
  const found = lookup(program, node.name, node);
  // Before 0.7.0, assembly spelled `x.slot` as `x_slot`.
  const stem = node.type === 'AssemblyIdentifier' ? /^(.+)_(slot|offset)$/.exec(node.name)?.[1] : undefined;
  return found.length === 0 && stem ? lookup(program, stem, node) : found;
}

function membersOf(program: Program, access: MemberAccess): Referent[] {
  const owner = typeOf(program, access.expression);
  if (!owner) return [];
  const own = ownMembers(program, owner, access.memberName);
  const canAttach = !['typeName', 'module', 'super', 'global'].includes(owner.kind);
  const attached = canAttach ? attachedFunctions(program, owner, access.memberName, access) : [];
  return [
    ...own.map((declaration): Referent => ({ declaration, access: owner.kind === 'contract' ? 'external' : 'plain' })),
    ...attached.map((declaration): Referent => ({ declaration, access: 'attached' })),
  ];
}

function ownMembers(program: Program, owner: Type, name: string): Declaration[] {
  switch (owner.kind) {
    case 'struct':
      return owner.definition.members.filter((field) => field.name === name);
    case 'module':
      return lookupIn(program, owner.definition, name);
    case 'typeName':
      return 'definition' in owner.of ? lookupIn(program, owner.of.definition, name) : [];
    case 'contract':
      return ofType(lookupIn(program, owner.definition, name), 'FunctionDefinition', 'VariableDeclaration').filter(
        (member) => ['public', 'external'].includes(visibilityOf(member)),
      );
    case 'super': {
      const bases = lineageOf(program, owner.definition).contracts.slice(1);
      const implemented = bases.map((base) => ({
        ...base,
        members: ofType(base.members, 'FunctionDefinition').filter((member) => member.isImplemented),
      }));
      return membersNamed(program, implemented, name);
    }
    default:
      return [];
  }
}

/** The call in which `callee` is what is called, past any call options. */
export function callOf(callee: Node): FunctionCall | undefined {
  const { parent } = callee;
  if (parent?.type === 'NameValueExpression' && parent.expression === callee) return callOf(parent);
  return parent?.type === 'FunctionCall' && parent.expression === callee ? parent : undefined;
}

/** The arguments of a call in the order of `parameters`, beginning with the value that an attached function is given. */
export function argumentsFor(
  call: FunctionCall,
  parameters: readonly VariableDeclaration[],
  access: Referent['access'],
): (Expression | undefined)[] {
  const callee = unwrap(call.expression);
  const self = access === 'attached' && callee.type === 'MemberAccess' ? [callee.expression] : [];
  if (call.names.length === 0) return [...self, ...call.arguments];
  return [...self, ...parameters.slice(self.length).map(({ name }) => call.arguments[call.names.indexOf(name)])];
}

/** Whether a call's arguments suit a function; undefined if their types do not settle it. */
export function accepts(program: Program, { declaration, access }: Referent, call: FunctionCall): boolean | undefined {
  let types: readonly (Type | undefined)[];
  if (declaration.type === 'FunctionDefinition')
    types = typeOfFunction(program, declaration, access === 'external').parameters;
  else if (declaration.type === 'EventDefinition')
    types = declaration.parameters.map((p) => typeOfVariable(program, p));
  else if (declaration.type === 'VariableDeclaration' && access === 'external')
    types = getterOf(program, declaration).parameters;
  else if (declaration.type === 'VariableDeclaration') return isCallableType(typeOfVariable(program, declaration));
  else return undefined;

  if (call.arguments.length + (access === 'attached' ? 1 : 0) !== types.length) return false;
  const given = argumentsFor(call, 'parameters' in declaration ? declaration.parameters : [], access);
  const verdicts = given.map((argument, index) =>
    argument ? converts(program, typeOf(program, argument), types[index]) : false,
  );
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

function isCallableType(type: Type | undefined): false | undefined {
  return type && type.kind !== 'function' ? false : undefined;
}
