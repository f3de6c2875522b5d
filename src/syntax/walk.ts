import type { Callable, ContractDefinition, Expression, Loop, Node, NodeOf, NodeType } from './nodes.js';
import type { VariableDeclaration } from './nodes.js';

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'type' in value;
}

/** Fields are nearly always in source order already, so this is quicker than sorting. */
function insertInOrder(nodes: Node[], node: Node): void {
  let index = nodes.length;
  for (; index > 0 && (nodes[index - 1] as Node).start > node.start; index--) nodes[index] = nodes[index - 1] as Node;
  nodes[index] = node;
}

/** The nodes directly under `node`, in source order, apart from a function body, which may not be parsed yet. */
export function eagerChildren(node: Node): Node[] {
  const found: Node[] = [];
  const fields = node as unknown as Record<string, unknown>;
  for (const field in fields) {
    const value = fields[field];
    if (typeof value !== 'object' || field === 'parent' || field === 'file') continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) insertInOrder(found, item);
    } else if (isNode(value)) insertInOrder(found, value);
  }
  return found;
}

export function children(node: Node): Node[] {
  return isCallable(node) && node.body ? [...eagerChildren(node), node.body] : eagerChildren(node);
}

/** `node` and everything under it, in source order. */
export function subtree(node: Node, childrenOf: (node: Node) => Node[] = children): Node[] {
  const found: Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    const below = childrenOf(next);
    for (let index = below.length - 1; index >= 0; index--) pending.push(below[index] as Node);
  }
  return found;
}

export function ofType<T extends NodeType>(nodes: readonly (Node | null)[], ...types: T[]): NodeOf<T>[] {
  return nodes.filter((node): node is NodeOf<T> => node !== null && types.includes(node.type as T));
}

/** The nodes of the given types in the subtree of `node`. */
export function findAll<T extends NodeType>(node: Node, ...types: T[]): NodeOf<T>[] {
  return ofType(subtree(node), ...types);
}

/** The parents of `node`, nearest first. */
export function ancestors(node: Node): Node[] {
  const found: Node[] = [];
  for (let parent = node.parent; parent; parent = parent.parent) found.push(parent);
  return found;
}

/** `node` itself or its nearest ancestor of one of the given types. */
export function closest<T extends NodeType>(node: Node, ...types: T[]): NodeOf<T> | undefined {
  for (let next: Node | null = node; next; next = next.parent) {
    if (types.includes(next.type as T)) return next as NodeOf<T>;
  }
  return undefined;
}

export function contractOf(node: Node): ContractDefinition | undefined {
  return closest(node, 'ContractDefinition');
}

export function callableOf(node: Node): Callable | undefined {
  return closest(node, 'FunctionDefinition', 'ModifierDefinition');
}

export function loopOf(node: Node): Loop | undefined {
  return closest(node, 'ForStatement', 'WhileStatement', 'DoWhileStatement');
}

export function isCallable(node: Node): node is Callable {
  return node.type === 'FunctionDefinition' || node.type === 'ModifierDefinition';
}

/** Whether a variable is declared directly in a contract, constants and immutables included. */
export function isStateVariable(variable: VariableDeclaration): boolean {
  return variable.parent?.type === 'ContractDefinition';
}

/** Whether a variable lives on the stack: a local, a parameter or a return variable. */
export function isLocal(variable: VariableDeclaration): boolean {
  return callableOf(variable) !== undefined;
}

/** The expression inside any number of parentheses. */
export function unwrap(expression: Expression): Expression {
  const inner = expression.type === 'TupleExpression' && !expression.isArray ? expression.components : [];
  return inner.length === 1 && inner[0] ? unwrap(inner[0]) : expression;
}

/** The operands of a chain such as `a && (b && c)`; any other expression is a chain of one. */
export function operandsOf(expression: Expression, operator: '&&' | '||'): Expression[] {
  const inner = unwrap(expression);
  if (inner.type !== 'BinaryOperation' || inner.operator !== operator) return [inner];
  return [...operandsOf(inner.left, operator), ...operandsOf(inner.right, operator)];
}
