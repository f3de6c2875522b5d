// Where a struct is stored, and where the order of its fields can be seen.
import type {
  ContractDefinition,
  FunctionCall,
  Node,
  StructDefinition,
  VariableDeclaration,
} from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { ancestors, contractOf, eagerChildren, isCallable, ofType, subtree } from '../../syntax/walk.js';
import { builtinCalledBy, calledExpression, calleeOf } from '../semantics/calls.js';
import { getterOf, typeOfVariable } from '../semantics/declared-types.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import { importersOf } from '../semantics/imports.js';
import { brokenFileNaming, namesOf } from '../semantics/inheritance.js';
import { storedVariablesOf, type Pair } from './packing.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { visibilityOf } from '../semantics/scopes.js';
import type { Type } from '../semantics/types.js';
import { identifiersIn } from '../semantics/identifiers.js';

/** Whether a type is the struct or is built from it. */
function holds(program: Program, type: Type | undefined, struct: StructDefinition, seen = new Set<Node>()): boolean {
  const inAny = (parts: readonly (Type | undefined)[]): boolean =>
    parts.some((part) => holds(program, part, struct, seen));
  switch (type?.kind) {
    case 'struct':
      if (type.definition === struct) return true;
      if (seen.has(type.definition)) return false;
      seen.add(type.definition);
      return inAny(type.definition.members.map((field) => typeOfVariable(program, field)));
    case 'array':
      return inAny([type.element]);
    case 'mapping':
      return inAny([type.value]);
    case 'tuple':
      return inAny(type.components);
    case 'typeName':
      return inAny([type.of]);
    case 'function':
      return inAny([...type.parameters, ...type.returns]);
    default:
      return false;
  }
}

/** Every variable, field and parameter that is declared outside a function body. */
const declaredIn = memoized((_, file: SourceFile) => ofType(subtree(file.unit, eagerChildren), 'VariableDeclaration'));

/** The files that name a struct or another that holds it, with the declarations there whose type may be built from it. */
const holdersOf = memoized((program, struct: StructDefinition) => {
  const importers = importersOf(program, struct.file);
  const structs = new Set([struct]);
  const variables = new Set<VariableDeclaration>();
  const names = new Set<string>();
  for (const next of structs) {
    for (const name of namesOf(next, importers)) {
      names.add(name);
      for (const variable of importers.flatMap((file) => (file.mentions(name) ? declaredIn(program, file) : []))) {
        if (!variable.typeName || !identifiersIn(variable.typeName).has(name)) continue;
        const type = typeOfVariable(program, variable);
        if (type && !holds(program, type, struct)) continue;
        variables.add(variable);
        if (variable.parent?.type === 'StructDefinition') structs.add(variable.parent);
      }
    }
  }
  return { importers, variables: [...variables], names: [...names] };
});

/** The contracts, tests apart, that have a state variable which holds the struct. */
export function contractsStoring(program: Program, struct: StructDefinition): ContractDefinition[] {
  const contracts = holdersOf(program, struct).variables.flatMap((variable) => {
    const contract = contractOf(variable);
    return contract && storedVariablesOf(contract).includes(variable) ? contract : [];
  });
  return [...new Set(contracts)].filter(
    ({ file }) => file === struct.file || program.sourceOf(file).role !== 'support',
  );
}

/** Where the order of a struct's fields shows in anything but storage. */
export function exposureOf(program: Program, struct: StructDefinition): Refusal | undefined {
  const { importers, variables, names } = holdersOf(program, struct);
  const at = (node: Node): string => node.file.cite(node);
  const inAbi = variables.find((variable) => isInAbi(program, variable, struct));
  if (inAbi) return refusal('observed', `it is part of the ABI (${at(inAbi)})`, inAbi);
  const unknown = variables.find((variable) => !typeOfVariable(program, variable));
  if (unknown) return refusal('unresolved', `the type at ${at(unknown)} is not resolved`, unknown);
  const broken = names.map((name) => brokenFileNaming(program, name)).find(Boolean);
  if (broken) return refusal('unresolved', `${broken} may use it but does not parse`);

  for (const file of importers) {
    const text = file.tokens.find(
      (token) =>
        token.kind === 'string' && new RegExp(`["')]${struct.name.replaceAll('$', '\\$')}\\(`).test(token.text),
    );
    if (text) return refusal('observed', `it is hashed, going by the type string at ${file.cite(text)}`);
    const encoded = file
      .find('FunctionCall', ['abi .'])
      .filter((call) => builtinCalledBy(program, call)?.startsWith('abi.'))
      .flatMap((call) => call.arguments.map((argument) => ({ argument, type: typeOf(program, argument) })))
      .find(({ argument, type }) => (type ? holds(program, type, struct) : mayBeStruct(argument, names)));
    if (encoded)
      return refusal(
        'observed',
        `${quote(encoded.argument)} (${at(encoded.argument)}) may ABI-encode or decode it`,
        encoded.argument,
      );
    const raw = (names.some((name) => file.mentions(name)) ? file.find('AssemblyIdentifier', ['assembly']) : []).find(
      (name) => {
        const variable = variableOf(program, name);
        return variable && holds(program, typeOfVariable(program, variable), struct);
      },
    );
    if (raw) return refusal('layout', `assembly uses its layout (${at(raw)})`, raw);
  }
  return undefined;
}

/** An expression whose type is not known can still be ruled out by its form. */
function mayBeStruct(node: Node, names: readonly string[]): boolean {
  if (node.type === 'BinaryOperation' || node.type === 'UnaryOperation') return false;
  if (node.type === 'MemberAccess' && ['selector', 'length'].includes(node.memberName)) return false;
  const isTypeList =
    node.parent?.type === 'FunctionCall' &&
    identifiersIn(node.parent.expression).has('decode') &&
    node.parent.arguments[1] === node;
  return !isTypeList || names.some((name) => identifiersIn(node).has(name));
}

function isInAbi(program: Program, variable: VariableDeclaration, struct: StructDefinition): boolean {
  const { parent } = variable;
  if (ofType(ancestors(variable), 'FunctionTypeName').some(({ visibility }) => visibility === 'external')) return true;
  if (parent?.type === 'EventDefinition' || parent?.type === 'CustomErrorDefinition') return true;
  if (parent?.type === 'FunctionDefinition') {
    return contractOf(parent) !== undefined && ['public', 'external'].includes(visibilityOf(parent));
  }
  if (variable.visibility !== 'public') return false;
  // A getter gives a struct's fields one by one, and leaves out its arrays and mappings.
  let type = typeOfVariable(program, variable);
  while (type?.kind === 'mapping' || type?.kind === 'array') type = type.kind === 'array' ? type.element : type.value;
  return (type?.kind === 'struct' && type.definition === struct) || holds(program, getterOf(program, variable), struct);
}

/** The calls that build the struct from its fields, or a call by its name that is not understood. */
export function constructionsOf(program: Program, struct: StructDefinition): FunctionCall[] | Refusal {
  const { importers } = holdersOf(program, struct);
  const names = namesOf(struct, importers);
  const calls = importers
    .flatMap((file) =>
      file.find(
        'FunctionCall',
        names.flatMap((name) => [`${name} (`, `${name} ) (`]),
      ),
    )
    .filter((call) => names.includes(call.file.tokensIn(calledExpression(call)).at(-1)?.text ?? ''));
  const unknown = calls.find((call) => calleeOf(program, call).kind === 'unknown');
  if (unknown)
    return refusal(
      'unresolved',
      `${quote(unknown)} (${unknown.file.cite(unknown)}) is not resolved, and may build one`,
      unknown,
    );
  return calls.filter((call) => {
    const callee = calleeOf(program, call);
    return callee.kind === 'struct' && callee.type?.kind === 'struct' && callee.type.definition === struct;
  });
}

/** Whether some function names both of two fields. */
export function areNamedTogether(program: Program, pair: Pair): boolean {
  return importersOf(program, pair[0].file)
    .filter((file) => pair.every(({ name }) => file.mentions(name)) && program.sourceOf(file).role !== 'support')
    .flatMap((file) => [file.unit, ...file.contracts].flatMap(({ members }) => members.filter(isCallable)))
    .some((callable) => pair.every(({ name }) => identifiersIn(callable).has(name)));
}
