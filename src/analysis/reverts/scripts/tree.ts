// JavaScript and TypeScript tests as trees.
import type { CallExpression, Identifier, Node } from '@babel/types';
import { JAVASCRIPT_FILE, parseJavaScript } from '../../../project/javascript.js';
import type { Span, TextFile } from '../../../syntax/text.js';

export class ScriptTree {
  readonly nodes: Node[] = [];
  private readonly parents = new Map<Node, Node>();

  constructor(
    readonly file: TextFile,
    root: Node,
  ) {
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.nodes.push(node);
      for (const child of Object.values(node).flat() as unknown[]) {
        if (!isNode(child)) continue;
        this.parents.set(child, node);
        pending.push(child);
      }
    }
    this.nodes.sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  }

  /** Nearest first. */
  ancestors(node: Node): Node[] {
    const found: Node[] = [];
    for (let parent = this.parents.get(node); parent; parent = this.parents.get(parent)) found.push(parent);
    return found;
  }

  spanOf(node: Node): Span {
    return { file: this.file, start: node.start ?? 0, end: node.end ?? 0 };
  }

  /** The calls that have `node` in an argument, nearest first, within its function. */
  callsAround(node: Node): CallExpression[] {
    const calls: CallExpression[] = [];
    let inner = node;
    for (const outer of this.ancestors(node)) {
      if (isFunction(outer)) break;
      if (outer.type === 'CallExpression' && outer.callee !== inner) calls.push(outer);
      inner = outer;
    }
    return calls;
  }
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'type' in value && !String(value.type).startsWith('Comment');
}

export function isFunction(node: Node): node is Extract<Node, { params: unknown; async: boolean }> {
  return 'params' in node && 'body' in node;
}

const trees = new WeakMap<TextFile, ScriptTree | undefined>();

/** Undefined for another language, or for a syntax error. */
export function treeOf(file: TextFile): ScriptTree | undefined {
  if (!trees.has(file)) {
    const root = JAVASCRIPT_FILE.test(file.path) ? parseJavaScript(file.text, file.path) : undefined;
    trees.set(file, root && new ScriptTree(file, root));
  }
  return trees.get(file);
}

/** The names along a chain: `expect(x).to.be.reverted` gives expect, to, be, reverted. */
export function namesAlong(node: Node | null | undefined): string[] {
  if (node?.type === 'Identifier') return [node.name];
  if (node?.type === 'StringLiteral') return [node.value];
  if (node?.type === 'CallExpression') return namesAlong(node.callee);
  return node?.type === 'MemberExpression' ? [...namesAlong(node.object), ...namesAlong(node.property)] : [];
}

/** The identifiers that a declaration's pattern or a parameter binds. */
function boundBy(pattern: Node | null): Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap((it) => boundBy(it.type === 'RestElement' ? it : it.value));
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy);
    case 'AssignmentPattern':
      return boundBy(pattern.left);
    case 'RestElement':
      return boundBy(pattern.argument);
    default:
      return [];
  }
}

/** The declarators, imports and functions that bind a name anywhere in a file. */
export function declarationsOf({ nodes }: ScriptTree, name: string): Node[] {
  const patternsOf = (node: Node): (Node | null)[] => {
    if (node.type === 'VariableDeclarator' || node.type === 'TSImportEqualsDeclaration') return [node.id];
    if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local);
    return isFunction(node) ? [...node.params, ...(node.type === 'FunctionDeclaration' ? [node.id ?? null] : [])] : [];
  };
  return nodes.filter((node) => patternsOf(node).some((it) => boundBy(it).some((bound) => bound.name === name)));
}

/** The names and strings in some code. */
export function namesWithin({ nodes }: ScriptTree, { start, end }: Node): string[] {
  const inside = nodes.filter((node) => (node.start ?? 0) >= (start ?? 0) && (node.end ?? 0) <= (end ?? 0));
  return inside.flatMap((node) =>
    node.type === 'Identifier' || node.type === 'StringLiteral' ? namesAlong(node) : [],
  );
}

export interface Binding {
  readonly name: string;
  readonly value: Node;
  /** True for `const a = …` and `a = …`. False for `this.a = …`, a property and a default value. */
  readonly isVariable: boolean;
}

/** The name that a declaration, an assignment or a property gives to a value. */
export function bindingAt(node: Node): Binding | undefined {
  const [target, value] =
    node.type === 'VariableDeclarator' || node.type === 'TSEnumMember'
      ? [node.id, node.type === 'VariableDeclarator' ? node.init : node.initializer]
      : node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern'
        ? [node.left, node.right]
        : node.type === 'ObjectProperty' && !node.shorthand
          ? [node.key, node.value]
          : [];
  const name = namesAlong(target).at(-1);
  const isVariable =
    target?.type === 'Identifier' && ['VariableDeclarator', 'AssignmentExpression'].includes(node.type);
  return name !== undefined && value ? { name, value, isVariable } : undefined;
}
