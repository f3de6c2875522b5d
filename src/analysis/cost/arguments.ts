// What the ABI decoders of a deployed contract have to decode.
import type { ContractDefinition, VariableDeclaration } from '../../syntax/nodes.js';
import { ofType } from '../../syntax/walk.js';
import { isEntryPoint } from '../effects/callers.js';
import { memoized } from '../program/program.js';
import { getterOf, typeOfVariable } from '../semantics/declared-types.js';
import { entryPointsOf, lineageOf } from '../semantics/inheritance.js';
import { typeKey, type Type } from '../semantics/types.js';

export interface Argument {
  readonly type: Type | undefined;
  /** Undefined for the key or the index that a getter takes. */
  readonly parameter?: VariableDeclaration;
  /** Whether its function takes no other. */
  readonly isAlone: boolean;
}

export const argumentsOf = memoized((program, contract: ContractDefinition): Argument[] => {
  const functions = entryPointsOf(program, contract).map(({ parameters }) =>
    parameters.map((parameter) => ({ type: typeOfVariable(program, parameter), parameter })),
  );
  const getters = lineageOf(program, contract)
    .contracts.flatMap(({ members }) => ofType(members, 'VariableDeclaration').filter(isEntryPoint))
    .map((variable) => getterOf(program, variable).parameters.map((type) => ({ type })));
  return [...functions, ...getters].flatMap((list) => list.map((it) => ({ ...it, isAlone: list.length === 1 })));
});

/** Equal for types that have one decoder. The optimizer merges those that are alike, as of `string` and `bytes`. */
export function decoderOf(type: Type | undefined): string {
  if (type?.kind === 'array') return `${decoderOf(type.element)}[${type.length ?? ''}]`;
  if (type?.kind === 'address' || type?.kind === 'contract') return 'uint160';
  return type?.kind === 'string' ? 'bytes' : typeKey(type);
}
