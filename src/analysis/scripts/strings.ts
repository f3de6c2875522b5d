// The strings in JavaScript tests, and which of them may be held against a revert message.
import type { CallExpression, Node } from '@babel/types';
import { bindingAt, isFunction, namesAlong, type ScriptTree } from './tree.js';

export interface ScriptString {
  readonly tree: ScriptTree;
  readonly node: Node;
  /** A template gives one for each of its fixed parts. */
  readonly value: string | RegExp;
  /** Whether it seems to describe a failure, so that matching part of a message is enough. */
  readonly isExpectation: boolean;
}

const ABOUT_FAILURE = /revert|reject|throw|fail|error/i;
const ABOUT_TEXT = /^(includes?|contains?|match|test|search|indexOf|toContain|toMatch|startsWith|endsWith|string)$/;
const TITLED = /^x?(describe|context|contract|it|test|specify|suite|before|beforeEach|after|afterEach)$/;

function expectsFailure(call: CallExpression, tree: ScriptTree, wrappers: ReadonlySet<string>): boolean {
  const names = namesAlong(call.callee);
  const last = names.at(-1) ?? '';
  if (/customError/i.test(last) || last === 'withArgs' || names[0] === 'console') return false;
  if (wrappers.has(last) || names.some((name) => ABOUT_FAILURE.test(name))) return true;
  return ABOUT_TEXT.test(last) && /message|reason|err|\be\b/i.test(tree.file.textOf(tree.spanOf(call)));
}

/** The transaction that such a call is given holds ordinary arguments, not the expected message. */
function isExpected(node: Node, tree: ScriptTree, wrappers: ReadonlySet<string>): boolean {
  const [nearest, next] = tree.callsAround(node);
  if (nearest && expectsFailure(nearest, tree, wrappers)) return true;
  const isLast =
    next?.arguments.at(-1) === nearest && (next?.arguments.length !== 1 || next.callee.type !== 'Identifier');
  return next !== undefined && isLast && expectsFailure(next, tree, wrappers);
}

/** The names whose values reach an expectation: variables that are passed to one, and functions that pass one on. */
function carriersIn(trees: readonly ScriptTree[]): Set<string> {
  const carriers = new Set<string>();
  for (let size = -1; size !== carriers.size;) {
    size = carriers.size;
    for (const tree of trees) {
      for (const node of tree.nodes) {
        if (node.type !== 'Identifier') continue;
        const [parent, ...outer] = tree.ancestors(node);
        const isOwner =
          parent?.type === 'MemberExpression' &&
          (parent.object === node || (outer[0]?.type === 'CallExpression' && outer[0].callee === parent));
        if (
          isOwner ||
          !isExpected(node, tree, carriers) ||
          (parent?.type === 'CallExpression' && parent.callee === node)
        )
          continue;
        carriers.add(node.name);
        const wrapper = outer
          .filter(isFunction)
          .find(({ params }) => params.some((p) => namesAlong(p)[0] === node.name));
        const name = wrapper && nameOfFunction(wrapper, tree);
        if (name) carriers.add(name);
      }
    }
  }
  return carriers;
}

function nameOfFunction(node: Node, tree: ScriptTree): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name;
  if (node.type === 'ObjectMethod' || node.type === 'ClassMethod') return namesAlong(node.key)[0];
  const [parent] = tree.ancestors(node);
  return parent && bindingAt(parent)?.name;
}

function valuesOf(node: Node): (string | RegExp)[] {
  if (node.type === 'StringLiteral') return [node.value];
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked ?? value.raw);
  if (node.type !== 'RegExpLiteral') return [];
  return [asPattern(node.pattern, node.flags)];
}

/** A pattern that this Node cannot read is taken to match anything. */
function asPattern(source: string, flags = ''): RegExp {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ''));
  } catch {
    return /(?:)/;
  }
}

export function stringsIn(trees: readonly ScriptTree[]): ScriptString[] {
  const carriers = carriersIn(trees);
  return trees.flatMap((tree) =>
    tree.nodes.flatMap((node) => {
      const values = valuesOf(node);
      const [parent] = values.length > 0 ? tree.ancestors(node) : [];
      const callee = parent?.type === 'CallExpression' ? namesAlong(parent.callee) : [];
      const isTitle = parent?.type === 'CallExpression' && parent.arguments[0] === node && TITLED.test(callee[0] ?? '');
      if (!parent || isTitle || /customError/i.test(callee.at(-1) ?? '')) return [];
      const isExpectation = carriers.has(bindingAt(parent)?.name ?? '') || isExpected(node, tree, carriers);
      const isPattern = parent.type === 'NewExpression' && namesAlong(parent.callee)[0] === 'RegExp';
      return values.map((value) => ({
        tree,
        node,
        value: isPattern && typeof value === 'string' ? asPattern(value) : value,
        isExpectation,
      }));
    }),
  );
}
