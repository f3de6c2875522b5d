// Expressions made from others, with no more parentheses than they need.
import type { Expression } from '../syntax/nodes.js';
import { code, type Code } from './edits.js';

const LEVELS = ['||', '&&', '== !=', '< > <= >=', '|', '^', '&', '<< >>', '+ -', '* / %', '**'];
export const UNARY = LEVELS.length + 1;

/** Higher binds tighter. */
export function precedenceOf(operator: string): number {
  return LEVELS.findIndex((level) => level.split(' ').includes(operator)) + 1;
}

export function precedence(node: Expression): number {
  if (node.type === 'Assignment' || node.type === 'Conditional') return 0;
  if (node.type === 'BinaryOperation') return precedenceOf(node.operator);
  return node.type === 'UnaryOperation' ? UNARY : UNARY + 1;
}

/** A copy of an expression that is fit to be the left or right operand of a binary operator. */
export function operand(node: Expression, operator: string, side: 'left' | 'right'): Code {
  const needed = precedenceOf(operator) + (side === 'right' || operator === '**' ? 1 : 0);
  return precedence(node) >= needed ? node : code`(${node})`;
}

/** New code with `operator` at its top, in parentheses if the place of `node` calls for them. */
export function inPlaceOf(node: Expression, operator: string, replacement: Code): Code {
  const { parent } = node;
  let needed = 0;
  if (parent?.type === 'BinaryOperation') {
    needed = precedenceOf(parent.operator) + (parent.right === node || parent.operator === '**' ? 1 : 0);
  } else if (parent?.type === 'UnaryOperation' || parent?.type === 'MemberAccess') needed = UNARY;
  else if (parent?.type === 'IndexAccess' && parent.base === node) needed = UNARY;
  return precedenceOf(operator) >= needed ? replacement : code`(${replacement})`;
}
