// Where code may fail on the invalid instruction, which uses up all gas, and not with a revert.
import type { Expression, Node } from '../../syntax/nodes.js';
import { subtree } from '../../syntax/walk.js';
import { builtinCalledBy, convertedValue } from './calls.js';
import { versionsOf } from './compilers.js';
import { integerValue } from './constants.js';
import { typeOf } from './expression-types.js';
import type { Program } from '../program/program.js';

/** The first part of `code` that may run it: assembly that says so, or before 0.8.0 anything that now panics. */
export function invalidInstructionIn(program: Program, code: Node): Node | undefined {
  const isOld = !versionsOf(program, code.file).allFrom('0.8.0');
  return subtree(code).find(
    (node) => (node.type === 'AssemblyCall' && node.functionName === 'invalid') || (isOld && mayPanic(program, node)),
  );
}

function mayPanic(program: Program, node: Node): boolean {
  const mayBeZero = (divisor: Expression | undefined): boolean => !divisor || !integerValue(program, divisor);
  switch (node.type) {
    case 'IndexAccess':
      return !['mapping', 'typeName'].includes(typeOf(program, node.base)?.kind ?? '');
    case 'Assignment':
    case 'BinaryOperation':
      return ['/', '%', '/=', '%='].includes(node.operator) && mayBeZero(node.right);
    case 'FunctionCall': {
      if (convertedValue(program, node)) return typeOf(program, node)?.kind === 'enum';
      const name = builtinCalledBy(program, node) ?? '';
      return ['addmod', 'mulmod'].includes(name)
        ? mayBeZero(node.arguments[2])
        : ['assert', 'array.pop'].includes(name);
    }
    default:
      return false;
  }
}
