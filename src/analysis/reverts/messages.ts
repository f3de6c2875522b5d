// The places that revert with a string.
import type { Expression, FunctionCall, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, calleeOf } from '../semantics/calls.js';
import { bytesValue } from '../semantics/constants.js';
import { memoized } from '../program/program.js';
import { variableOf } from '../semantics/references.js';

/** A `require(condition, message)` or a `revert(message)`. */
export interface RevertSite {
  readonly call: FunctionCall;
  readonly condition: Expression | undefined;
  readonly argument: Expression;
  /** Undefined if it is computed. */
  readonly message: string | undefined;
  /** The constant that holds the message, if one does. */
  readonly constant: VariableDeclaration | undefined;
}

export const revertSitesIn = memoized((program, file: SourceFile): RevertSite[] =>
  file.find('FunctionCall', ['require (', 'revert (']).flatMap((call): RevertSite[] => {
    const name = call.expression.type === 'Identifier' ? call.expression.name : '';
    const argument = call.arguments[name === 'require' ? 1 : 0];
    if (!argument || (name !== 'require' && name !== 'revert') || builtinCalledBy(program, call) !== name) return [];
    const inner = unwrap(argument);
    if (inner.type === 'FunctionCall' && calleeOf(program, inner).kind === 'inert') return [];
    const bytes = bytesValue(program, argument);
    return [
      {
        call,
        condition: name === 'require' ? call.arguments[0] : undefined,
        argument,
        message: bytes && Buffer.from(bytes).toString(),
        constant: bytes && variableOf(program, inner),
      },
    ];
  }),
);
