// Where assembly gives a value another type, so that types no longer tell what it may be or do.
import type { AssemblyAssignment, AssemblyIdentifier, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { isLocal } from '../../syntax/walk.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { sieve } from '../program/facts.js';
import { importsOf } from '../semantics/imports.js';
import { constantInAssembly } from '../semantics/assembly-constants.js';
import { closure, oncePerProgram, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { closerOf } from '../../syntax/tokens.js';
import { locationOf, typeKey, type Type } from '../semantics/types.js';

export function localTypeOf(program: Program, name: AssemblyIdentifier): Type | undefined {
  const variable = variableOf(program, name);
  return variable && isLocal(variable) ? typeOfVariable(program, variable) : undefined;
}

const filesWithWritingPointers = sieve('writing function types', (file) => {
  if (!file.mentions('assembly') || !file.has(['function ('])) return false;
  const { tokens } = file;
  return tokens.some(({ text }, index) => {
    if (text !== 'function' || tokens[index + 1]?.text !== '(') return false;
    const end = closerOf(tokens, index + 1);
    return !tokens.slice(end + 1, end + 3).some((next) => ['view', 'pure', 'external'].includes(next.text));
  });
});

const filesWithFunctionCasts = oncePerProgram((program) =>
  filesWithWritingPointers(program).filter((file) =>
    file.find('AssemblyIdentifier', ['assembly']).some((name) => {
      const type = localTypeOf(program, name);
      return type?.kind === 'function' && !type.isExternal && !['view', 'pure'].includes(type.mutability);
    }),
  ),
);

/** Whether assembly in a file or its imports takes hold of a function that may write, and may pass it off as `view`. */
export function mayDisguiseWriter(program: Program, file: SourceFile): boolean {
  return filesWithFunctionCasts(program).some((other) => importsOf(program, file).includes(other));
}

const filesSettingSlots = sieve(
  'slot assignments',
  (file) =>
    file.mentions('assembly') &&
    file.tokens.some(
      ({ text }, index, tokens) => text.endsWith('slot') && [':=', ','].includes(tokens[index + 1]?.text ?? ''),
    ),
);

/** State variables lie near slot 0. */
const FAR = 2n ** 64n;

/** The types of the storage pointers that assembly may point at any slot, and of the structs within them. */
const roamingTypes = oncePerProgram((program): Set<string> => {
  const mayRoam = ({ expression }: AssemblyAssignment): boolean =>
    (constantInAssembly(program, expression) ?? 0n) < FAR;
  const types = filesSettingSlots(program)
    .flatMap((file) => file.find('AssemblyAssignment', ['assembly']).filter(mayRoam))
    .flatMap(({ names }) => names.flatMap((name) => localTypeOf(program, name) ?? []))
    .filter((type) => locationOf(type) === 'storage');
  const byKey = new Map(types.map((type) => [typeKey(type), type]));
  const keysWithin = (key: string): string[] =>
    partsOf(program, byKey.get(key)).map((part) => {
      byKey.set(typeKey(part), part);
      return typeKey(part);
    });
  const own = new Set(byKey.keys());
  return new Set(closure(own, keysWithin).filter((key) => own.has(key) || byKey.get(key)?.kind === 'struct'));
});

function partsOf(program: Program, type: Type | undefined): Type[] {
  if (type?.kind === 'array') return [type.element];
  if (type?.kind === 'mapping') return [type.value];
  return type?.kind === 'struct'
    ? type.definition.members.flatMap((field) => typeOfVariable(program, field) ?? [])
    : [];
}

/** Whether a storage parameter may be given a pointer that assembly has set, as with OpenZeppelin's `StorageSlot`. */
export function mayPointAnywhere(program: Program, parameter: VariableDeclaration): boolean {
  return roamingTypes(program).has(typeKey(typeOfVariable(program, parameter)));
}
