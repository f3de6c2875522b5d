// What a function does with a copy in memory of something in storage, and what reading the original would cost.
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { callableOf, findAll, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { versionsOf, type Compiler } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { quote } from '../semantics/causes.js';
import type { Refusal } from '../semantics/refusals.js';
import { mayWriteStorage } from '../effects/effects.js';
import { typeOf } from '../semantics/expression-types.js';
import { blockStatementOf, loopsAround } from '../../syntax/nesting.js';
import { codeBetween } from './paths.js';
import { layOut, SLOT_BYTES, storageBytesOf } from '../layout/packing.js';
import { ANYWHERE, extend, placesOf } from '../effects/places.js';
import type { Program } from '../program/program.js';
import { referencesTo, variableOf } from '../semantics/references.js';
import { isDynamicArray, isValueType, locationOf, typeKey, type Type } from '../semantics/types.js';
import { accessTo, chainOf, ownerOf } from '../effects/storage-accesses.js';
import { padsEmptyText } from '../effects/encoding.js';
import { mayCopyIn } from '../effects/screening.js';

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
export function readsOfCopy(program: Program, copy: VariableDeclaration): Expression[] | string {
  const reads: Expression[] = [];
  for (const reference of referencesTo(program, copy)) {
    const where = `(${reference.file.cite(reference)})`;
    if (reference.type === 'AssemblyIdentifier') return `assembly ${where} uses the copy`;
    const part = widestPartAt(program, reference);
    if (accessTo(part).mode !== 'read') return `${quote(part.parent ?? part)} ${where} writes the copy`;
    const isCopiedOut = isText(typeOf(program, part)) && isOnlyEncoded(program, part);
    if (!isValueType(typeOf(program, part)) && !isCopiedOut) return `${quote(part)} ${where} is passed on as memory`;
    if (isCopiedOut && isPadded(program, part) && padsEmptyText(program, part))
      return `before 0.8.15 an empty ${quote(part)} ${where} would be encoded with an extra word from storage`;
    // DirtyBytesArrayToStorage: what lay past the end of a text was stored with it, and only memory's encoder clears it.
    if (isCopiedOut && isPadded(program, part) && !versionsOf(program, part.file).allFrom('0.8.15'))
      return `before 0.8.15 ${quote(part)} ${where} may be padded with stray bytes when it is encoded from storage`;
    reads.push(part);
  }
  return reads;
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

function isText(type: Type | undefined): boolean {
  return type?.kind === 'string' || type?.kind === 'bytes';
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

/** Whether the original of a part may be written between the copy's declaration and a read of that part. */
export function mayDiffer(
  program: Program,
  declaration: Node,
  original: Expression,
  read: Expression,
): Refusal | undefined {
  const chain = chainOf(read).slice(1);
  const steps = chain
    .filter((part) => part.type === 'IndexAccess' || variableOf(program, part))
    .map((part) => ({ field: variableOf(program, part), type: typeOf(program, part) }));
  const last = steps.at(-1)?.type;
  // A write of one byte changes the text that holds it.
  if (isText(last)) steps.push({ field: undefined, type: { kind: 'fixedBytes', size: 1 } });
  const places = placesOf(program, original).map((place) => extend(place, steps));
  // An index is evaluated before the element is read, and text is read only once its statement needs it.
  const own = isText(typeOf(program, read)) ? (blockStatementOf(read) ?? read) : read;
  return mayWriteStorage(program, [...codeBetween(program, declaration, 'end', read), own], places);
}

const WARM_READ = 100;
const BOUNDS_CHECK = 160;
const MEMORY_WORD = 30;
const ALLOCATION = 40;
/** Half the surcharge of a cold read, since the transaction may touch the slot anyway. */
const UNTOUCHED_SLOT = 1000;

/** Whether reading the parts from storage costs less than the copy, for short and for long arrays and loops. */
export function isCheaperInPlace(
  program: Program,
  copy: Type,
  declaration: Node,
  reads: readonly Expression[],
  { viaIR, optimizer }: Compiler,
): boolean {
  // Via IR the optimizer remembers a slot until something is written.
  const isRemembered = (read: Expression): boolean =>
    viaIR &&
    optimizer &&
    chainOf(read).every(({ type }) => type !== 'IndexAccess') &&
    !mayWriteStorage(program, codeBetween(program, declaration, 'end', read), [ANYWHERE]);
  const slotsOf = (type: Type | undefined): number => (storageBytesOf(program, type) ?? SLOT_BYTES) / SLOT_BYTES;
  return [1, 100].every((size) => {
    const copied = new Map([['', slotsOf(copy)]]);
    const touched = new Map<string, number>();
    let inPlace = 0;
    for (const read of reads) {
      const times = size ** loopsAround(declaration.parent ?? callableOf(read) ?? read, read).length;
      let [slot, spread] = ['', 1];
      for (const part of chainOf(read).slice(1)) {
        const owner = typeOf(program, ownerOf(part) ?? part);
        if (part.type === 'IndexAccess' && isDynamicArray(owner)) {
          copied.set(`${slot}[]`, Math.ceil(size * slotsOf(typeOf(program, part))));
          touched.set(slot, Math.max(spread, touched.get(slot) ?? 0));
          inPlace += times * BOUNDS_CHECK;
          spread = Math.min(times, size);
        }
        slot += part.type === 'IndexAccess' ? `[${part.file.textOf(part.index)}]` : slotOfField(program, owner, part);
      }
      inPlace += (isRemembered(read) ? Number(!touched.has(slot)) : times) * WARM_READ;
      touched.set(slot, Math.max(spread, touched.get(slot) ?? 0));
    }
    const [all, used] = [total(copied), total(touched)];
    const words = Math.max(all, copy.kind === 'struct' ? copy.definition.members.length : 0);
    return inPlace < all * WARM_READ + words * MEMORY_WORD + ALLOCATION + Math.max(0, all - used) * UNTOUCHED_SLOT;
  });
}

function slotOfField(program: Program, owner: Type | undefined, part: Expression): string {
  const placements = owner?.kind === 'struct' ? layOut(program, owner.definition.members)?.placements : undefined;
  const placement = placements?.find(({ variable }) => variable === variableOf(program, part));
  return placement ? `.${placement.slot}` : '';
}

function total(counts: ReadonlyMap<string, number>): number {
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}
