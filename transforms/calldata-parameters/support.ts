// What the compilers can do with calldata, and do rightly.
import { effects, oncePerProgram, quote, refusal, semantics } from '../../src/toolkit.js';
import type { DataUse, Program, Refusal, Type } from '../../src/toolkit.js';
import { needsNewerCompiler } from '../compiler-version.js';

function isDynamic(type: Type | undefined): boolean {
  return semantics.isDynamicArray(type) || type?.kind === 'string';
}

/** A string, `bytes`, or an array of values. */
export function isFlat(program: Program, type: Type | undefined): boolean {
  return type?.kind !== 'struct' && semantics.partsOfType(program, type).every(semantics.isValueType);
}

/** Why a use of memory could not be made of calldata, if it could not. */
export function lackOfSupport(program: Program, use: DataUse): Refusal | undefined {
  const { node, type } = use;
  const isFrom = (version: string): boolean => semantics.versionsOf(program, node.file).allFrom(version);
  const within = semantics.typesWithin(program, type);
  const bug = (version: string, name: string): Refusal =>
    needsNewerCompiler(`before ${version} ${quote(node)} would meet the compiler bug ${name}`);

  if (use.kind === 'encodes') {
    if (!isFrom('0.5.8') && type?.kind === 'array' && effects.hasCoderV2(program, node))
      return needsNewerCompiler(`before 0.5.8 ABIEncoderV2 cannot encode ${quote(node)} from calldata`);
    if (!isFrom('0.8.16') && within.some((part) => part?.kind === 'array' && part.length !== undefined))
      return bug('0.8.16', 'AbiReencodingHeadOverflowWithStaticArrayCleanup');
    if (!isFrom('0.8.14') && within.slice(1).some(isDynamic))
      return bug('0.8.14', 'NestedCalldataArrayAbiReencodingSizeValidation');
  }
  if (use.kind === 'stores') {
    const fields = type?.kind === 'struct' && isFrom('0.8.0') ? semantics.partsOfType(program, type) : [type];
    if (semantics.typeKey(use.target) !== semantics.typeKey(type) || !fields.every((field) => isFlat(program, field)))
      return refusal('compile', `not every compiler can copy ${quote(node)} from calldata to storage`, node);
    const hasBytes = within.some((part) => part?.kind === 'bytes' || part?.kind === 'string');
    if (hasBytes && !isFrom('0.8.15') && exposesPadding(program)) return bug('0.8.15', 'DirtyBytesArrayToStorage');
  }
  return undefined;
}

const GROWING = ['. push ( )', '. length ++', '. length +=', '. length ='];

/** Whether some `bytes` grows without being given a value, which shows what lay past its end. */
const exposesPadding = oncePerProgram((program) =>
  semantics
    .shippedAmong(program, semantics.filesWith(program, GROWING))
    .flatMap((file) => file.find('MemberAccess', GROWING))
    .some((access) => {
      const grows =
        access.memberName === 'length' ? effects.isWritten(access) : semantics.callOf(access)?.arguments.length === 0;
      const isBytes = (semantics.typeOf(program, access.expression)?.kind ?? 'bytes') === 'bytes';
      return ['push', 'length'].includes(access.memberName) && grows && isBytes;
    }),
);
