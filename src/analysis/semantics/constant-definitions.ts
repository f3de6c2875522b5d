// What the compiler refuses in the definition of a constant.
import type { Expression, Node } from '../../syntax/nodes.js';
import { subtree } from '../../syntax/walk.js';
import { builtinCalledBy } from './calls.js';
import { quote } from './causes.js';
import { refusal, type Refusal } from './refusals.js';
import { versionsOf } from './compilers.js';
import { definitionOfConstant } from './constants.js';
import { typeOf } from './expression-types.js';
import type { Program } from '../program/program.js';

/** A part of a fixed value that an older compiler does not take for constant. The releases are the first known to. */
export function flawInDefinition(program: Program, value: Expression): Refusal | undefined {
  const floorOf = (node: Node): string | undefined => {
    if (node.type === 'FunctionCall') return builtinCalledBy(program, node)?.endsWith('.concat') ? '0.8.39' : undefined;
    const isQualified = node.type === 'MemberAccess' && typeOf(program, node.expression)?.kind === 'typeName';
    return isQualified && definitionOfConstant(program, node) ? '0.8.16' : undefined;
  };
  const part = subtree(value).find((node) => {
    const floor = floorOf(node);
    return floor !== undefined && !versionsOf(program, value.file).allFrom(floor);
  });
  return (
    part &&
    refusal(
      'compiler-version',
      `not every compiler that the file allows takes ${quote(part)} in the definition of a constant`,
      part,
    )
  );
}
