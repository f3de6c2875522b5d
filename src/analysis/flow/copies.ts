// What a function does with a copy in memory of something in storage, and whether the original would do as well.
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { blockStatementOf, pathTo } from '../../syntax/nesting.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { findAll, unwrap } from '../../syntax/walk.js';
import { mayWriteStorage } from '../effects/effects.js';
import { padsEmptyText } from '../effects/encoding.js';
import { extend, placesOf, type Place } from '../effects/places.js';
import { mayCopyIn } from '../effects/screening.js';
import { accessTo, chainOf, ownerOf } from '../effects/storage-accesses.js';
import type { Program } from '../program/program.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { firstRefusal, quote } from '../semantics/causes.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { referencesTo, variableOf } from '../semantics/references.js';
import { refusal, within, type Refusal } from '../semantics/refusals.js';
import { isText, isValueType, locationOf, typeKey } from '../semantics/types.js';
import { availability, killerOf, NOT_ESTABLISHED, type Killer } from './availability.js';
import { completesBefore } from './dominance.js';
import { graphOf } from './graphs.js';

/** `T memory variable = original;`, where the original is a struct or an array in storage. */
export interface Copy {
  readonly declaration: Node;
  readonly variable: VariableDeclaration;
  readonly original: Expression;
}

export function copiesIn(program: Program, file: SourceFile): Copy[] {
  return mayCopyIn(program, file)
    .flatMap((callable) => findAll(callable, 'VariableDeclarationStatement'))
    .flatMap((declaration) => {
      const {
        variables: [variable, ...more],
        initialValue: original,
        parent,
      } = declaration;
      if (variable?.storageLocation !== 'memory' || more.length > 0 || !original || parent?.type !== 'Block') return [];
      const type = typeOf(program, original);
      const isStored = (type?.kind === 'struct' || type?.kind === 'array') && type.location === 'storage';
      return isStored && typeKey(type) === typeKey(typeOfVariable(program, variable))
        ? { declaration, variable, original }
        : [];
    });
}

/** The parts of a copy that are read, such as `copy.total` or `copy.list[i]`, or else why it is needed as a copy. */
export function readsOfCopy(program: Program, copy: VariableDeclaration): Expression[] | Refusal {
  const reads: Expression[] = [];
  for (const reference of referencesTo(program, copy)) {
    const where = `(${reference.file.cite(reference)})`;
    if (reference.type === 'AssemblyIdentifier')
      return refusal('observed', `assembly ${where} uses the copy`, reference);
    const part = widestPartAt(program, reference);
    if (accessTo(part).mode !== 'read')
      return refusal('write', `${quote(part.parent ?? part)} ${where} writes the copy`, part);
    const isCopiedOut = isText(typeOf(program, part)) && isOnlyEncoded(program, part);
    if (!isValueType(typeOf(program, part)) && !isCopiedOut)
      return refusal('observed', `${quote(part)} ${where} is passed on as memory`, part);
    const bug = isCopiedOut && isPadded(program, part) && encoderBugAt(program, part, `${quote(part)} ${where}`);
    if (bug) return refusal('compiler-version', bug, part);
    reads.push(part);
  }
  return reads;
}

function encoderBugAt(program: Program, text: Expression, subject: string): string | undefined {
  if (padsEmptyText(program, text))
    return `before 0.8.15 an empty ${subject} would be encoded with an extra word from storage`;
  // DirtyBytesArrayToStorage: what lay past the end of a text was stored with it, and only memory's encoder clears it.
  return versionsOf(program, text.file).allFrom('0.8.15')
    ? undefined
    : `before 0.8.15 ${subject} may be padded with stray bytes when it is encoded from storage`;
}

function widestPartAt(program: Program, node: Expression): Expression {
  const { parent } = node;
  if (!parent || ownerOf(parent) !== node || !locationOf(typeOf(program, node))) return node;
  if (parent.type === 'IndexAccess') return widestPartAt(program, parent);
  if (parent.type !== 'MemberAccess') return node;
  const isLength =
    parent.memberName === 'length' && typeOf(program, node)?.kind !== 'struct' && isValueType(typeOf(program, parent));
  return isLength || variableOf(program, parent) ? widestPartAt(program, parent) : node;
}

/** Whether a value goes straight into an event or an encoding, or is returned with no second name for it. */
function isOnlyEncoded(program: Program, part: Expression): boolean {
  const { parent } = part;
  if (parent?.type === 'FunctionCall' && parent.arguments.includes(part))
    return (
      parent.parent?.type === 'EmitStatement' || /^abi\.encode(Packed)?$/.test(builtinCalledBy(program, parent) ?? '')
    );
  if (parent?.type !== 'TupleExpression' || parent.isArray) return parent?.type === 'ReturnStatement';
  const twins = parent.components.filter((other) => other && isText(typeOf(program, other)) && mayBeTwin(other, part));
  return parent.parent?.type === 'ReturnStatement' && twins.length === 1;
}

function isPadded(program: Program, { parent }: Expression): boolean {
  return parent?.type === 'FunctionCall' && builtinCalledBy(program, parent) !== 'abi.encodePacked';
}

function mayBeTwin(a: Expression, b: Expression): boolean {
  const node = unwrap(a);
  return node.type !== 'MemberAccess' || b.type !== 'MemberAccess' || node.memberName === b.memberName;
}

/** Why one of the reads might give another value through a pointer to the original. */
export function mayReadOtherValue(
  program: Program,
  { declaration, original }: Copy,
  reads: readonly Expression[],
): Refusal | undefined {
  return firstRefusal(reads, (read) =>
    // Before 0.5.0 a local is in view throughout its function.
    completesBefore(program, declaration, read)
      ? within(
          `the original of ${quote(read)} may change while the copy is in use`,
          mayDiffer(program, declaration, original, read),
        )
      : refusal('order', `${quote(read)} may be read where the declaration has not run`, read),
  );
}

/** Whether the original of a part may be written between the copy's declaration and a read of that part. */
export function mayDiffer(
  program: Program,
  declaration: Node,
  original: Expression,
  read: Expression,
): Refusal | undefined {
  const places = originalsOf(program, original, read);
  const mayWrite = (code: readonly Node[]): Refusal | undefined => mayWriteStorage(program, code, places);
  const graph = graphOf(program, declaration);
  const [origin, killer] = [
    graph.regions.get(declaration)?.exit,
    killerOf(program, chainOf(read).slice(0, 1), mayWrite),
  ];
  // No path leads from a later statement of the block to the read, other than through the declaration.
  const statement = declaration.parent ? pathTo(declaration.parent, read).at(-1) : undefined;
  const end = (statement && graph.regions.get(statement)?.exit.id) ?? Infinity;
  const upToRead: Killer = { ...killer, at: (vertex) => (vertex.id > end ? NOT_ESTABLISHED : killer.at(vertex)) };
  // An index is evaluated before the element is read, and text is read only once its statement needs it.
  const own = isText(typeOf(program, read)) ? (blockStatementOf(read) ?? read) : read;
  return availability(graph, origin ? [origin] : [], upToRead)(read) ?? mayWrite([own]);
}

function originalsOf(program: Program, original: Expression, read: Expression): Place[] {
  const steps = chainOf(read)
    .slice(1)
    .filter((part) => part.type === 'IndexAccess' || variableOf(program, part))
    .map((part) => ({ field: variableOf(program, part), type: typeOf(program, part) }));
  // A write of one byte changes the text that holds it.
  if (isText(steps.at(-1)?.type)) steps.push({ field: undefined, type: { kind: 'fixedBytes', size: 1 } });
  return placesOf(program, original).map((place) => extend(place, steps));
}
