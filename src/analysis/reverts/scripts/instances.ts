// Which contracts a variable of a JavaScript test may be an instance or a factory of.
import type { CallExpression, Node } from '@babel/types';
import { bindingAt, isFunction, namesAlong, type ScriptTree } from './tree.js';

/** What one file does with a name. */
interface Bindings {
  readonly values: Node[];
  /** It is a parameter, an element of an array, or a property under another name. */
  isOpaque: boolean;
  /** It is a property, or is taken from an object or a module, so that another file may have given its value. */
  isShared: boolean;
}

export function isMethodCall(node: Node, ...names: string[]): node is CallExpression & { callee: { object: Node } } {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    names.includes(namesAlong(node.callee.property)[0] ?? '')
  );
}

/** Variables go by name alone, so every one of that name has to be known. */
export class Instances {
  private readonly bindings = new Map<ScriptTree, Map<string, Bindings>>();

  constructor(private readonly trees: readonly ScriptTree[]) {}

  /** The contracts whose ABI a value may have, or undefined if that is not known. */
  contractsOf(tree: ScriptTree, node: Node, visited = new Set<Bindings>()): string[] | undefined {
    const of = (inner: Node): string[] | undefined => this.contractsOf(tree, inner, visited);
    if (node.type === 'AwaitExpression') return of(node.argument);
    if (node.type === 'TSAsExpression' || node.type === 'TSNonNullExpression') return of(node.expression);
    if (node.type === 'NewExpression') return of(node.callee);
    if (isMethodCall(node, 'deploy', 'connect', 'attach', 'deployed', 'waitForDeployment'))
      return of(node.callee.object);
    const name = namesAlong(node).at(-1) ?? '';
    if (node.type === 'CallExpression') {
      const [first] = node.arguments;
      if (name === 'deployProxy' && first) return of(first);
      if (name === 'then' && first?.type === 'ArrowFunctionExpression') return of(first.body);
      const isLookup = ['getContractFactory', 'getContractAt', 'deployContract'].includes(name);
      return isLookup && first?.type === 'StringLiteral' ? first.value.split(':').slice(-1) : undefined;
    }
    if (node.type !== 'Identifier' && (node.type !== 'MemberExpression' || node.computed)) return undefined;
    if (name.endsWith('__factory')) return [name.slice(0, -'__factory'.length)];
    const isShared = node.type === 'MemberExpression' || this.bindingsIn(tree).get(name)?.isShared;
    return this.contractsNamed(name, isShared ? this.trees : [tree], visited);
  }

  private contractsNamed(name: string, trees: readonly ScriptTree[], visited: Set<Bindings>): string[] | undefined {
    const contracts: string[] = [];
    let isGiven = false;
    for (const tree of trees) {
      const bindings = this.bindingsIn(tree).get(name);
      if (bindings?.isOpaque) return undefined;
      isGiven ||= !!bindings?.values.length;
      if (!bindings || visited.has(bindings)) continue;
      visited.add(bindings);
      for (const value of bindings.values) {
        const found = this.contractsOf(tree, value, visited);
        if (!found) return undefined;
        contracts.push(...found);
      }
    }
    return isGiven ? [...new Set(contracts)] : undefined;
  }

  private bindingsIn(tree: ScriptTree): Map<string, Bindings> {
    const known = this.bindings.get(tree) ?? bindingsOf(tree);
    this.bindings.set(tree, known);
    return known;
  }
}

function bindingsOf(tree: ScriptTree): Map<string, Bindings> {
  const all = new Map<string, Bindings>();
  const named = (name: string): Bindings => {
    const bindings = all.get(name) ?? { values: [], isOpaque: false, isShared: false };
    all.set(name, bindings);
    return bindings;
  };
  const mark = (target: Node | null, flag: 'isOpaque' | 'isShared'): void => {
    if (target?.type === 'Identifier') named(target.name)[flag] = true;
  };
  for (const node of tree.nodes) {
    const isInPattern = node.type === 'ObjectProperty' && tree.ancestors(node)[0]?.type === 'ObjectPattern';
    const binding = isInPattern ? undefined : bindingAt(node);
    if (binding) named(binding.name).values.push(binding.value);
    if (isInPattern) mark(node.value, node.shorthand ? 'isShared' : 'isOpaque');
    else if (node.type === 'ImportSpecifier') mark(node.local, 'isShared');
    else if (node.type === 'ArrayPattern') for (const element of node.elements) mark(element, 'isOpaque');
    else if (isFunction(node)) for (const parameter of node.params) mark(parameter, 'isOpaque');
    else if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration') {
      for (const { id } of node.left.declarations) mark(id, 'isOpaque');
    }
  }
  return all;
}
