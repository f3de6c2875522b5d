// JavaScript and TypeScript tests as trees.
import type { CallExpression, Node } from '@babel/types';
import { JAVASCRIPT_FILE, parseJavaScript } from '../../project/javascript.js';
import type { Span, TextFile } from '../../syntax/text.js';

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

/** The name that a declaration, an assignment or a property gives to a value. */
export function bindingAt(node: Node): { name: string; value: Node } | undefined {
  const [target, value] =
    node.type === 'VariableDeclarator' || node.type === 'TSEnumMember'
      ? [node.id, node.type === 'VariableDeclarator' ? node.init : node.initializer]
      : node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern'
        ? [node.left, node.right]
        : node.type === 'ObjectProperty' && !node.shorthand
          ? [node.key, node.value]
          : [];
  const name = namesAlong(target).at(-1);
  return name !== undefined && value ? { name, value } : undefined;
}
