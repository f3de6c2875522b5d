// The strings in JavaScript tests, and which of them may be held against a revert message.
import type { CallExpression, Node } from '@babel/types';
import { isTestHelper } from './matchers.js';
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

/** What is known to hand a text on to an expectation. Names stand for all that bear them, in any file. */
interface Carriers {
  readonly variables: Set<string>;
  /** The positions of the parameters that each function passes on. */
  readonly functions: Map<string, Set<number>>;
}

/** Whether the argument of `call` that holds `node` may be an expected text. */
function expectsText(call: CallExpression, node: Node, tree: ScriptTree, { variables, functions }: Carriers): boolean {
  const names = namesAlong(call.callee);
  const last = names.at(-1) ?? '';
  if (/customError/i.test(last) || ['withArgs', 'new'].includes(last) || names[0] === 'console') return false;
  const position = call.arguments.findIndex(({ end }) => (node.end ?? 0) <= (end ?? 0));
  // OpenZeppelin's `expectRevert` and its variants take the transaction first.
  if (names.includes('expectRevert') && isTestHelper(tree, call.callee)) return position > 0;
  const isShifted = call.arguments.slice(0, position + 1).some(({ type }) => type === 'SpreadElement');
  const passed = functions.get(last);
  if (passed && (isShifted || passed.has(position))) return true;
  // A function that stands where a text is expected, as in `messages.closed(id)`, may build it from its arguments.
  if (variables.has(last) || names.some((name) => ABOUT_FAILURE.test(name))) return true;
  return ABOUT_TEXT.test(last) && /message|reason|err|\be\b/i.test(tree.file.textOf(tree.spanOf(call)));
}

/** The transaction that such a call is given holds ordinary arguments, not the expected message. */
function isExpected(node: Node, tree: ScriptTree, carriers: Carriers): boolean {
  if (tree.ancestors(node).some(hasWordsOfItsOwn)) return false;
  const [nearest, next] = tree.callsAround(node);
  if (nearest && expectsText(nearest, node, tree, carriers)) return true;
  const isLast =
    next?.arguments.at(-1) === nearest && (next?.arguments.length !== 1 || next.callee.type !== 'Identifier');
  return next !== undefined && isLast && expectsText(next, node, tree, carriers);
}

/**
 * Whatever fills the gaps of `${prefix}: too low`, a message that meets it holds `too low`. That is not so for the
 * words that a network puts around a message, as in `reverted with reason string '${message}'`.
 */
function hasWordsOfItsOwn(node: Node): boolean {
  if (node.type !== 'TemplateLiteral') return false;
  const fixed = node.quasis.map(({ value }) => value.raw).join(' ');
  return /\w\w+ \w\w/.test(fixed) && !ABOUT_FAILURE.test(fixed) && !/exception|reason|transaction/i.test(fixed);
}

function carriersIn(trees: readonly ScriptTree[]): Carriers {
  const carriers: Carriers = { variables: new Set(), functions: new Map() };
  const { variables, functions } = carriers;
  const count = (): number => [...functions.values()].reduce((sum, { size }) => sum + size, variables.size);
  for (let known = -1; known !== count();) {
    known = count();
    for (const tree of trees) {
      for (const node of tree.nodes) {
        if (node.type !== 'Identifier') continue;
        const [parent, ...outer] = tree.ancestors(node);
        const isOwner =
          parent?.type === 'MemberExpression' &&
          (parent.object === node || (outer[0]?.type === 'CallExpression' && outer[0].callee === parent));
        const isCallee = parent?.type === 'CallExpression' && parent.callee === node;
        if (isOwner || isCallee || !isExpected(node, tree, carriers)) continue;
        variables.add(node.name);
        const isSource = (parameter: Node): boolean => namesAlong(parameter)[0] === node.name;
        const wrapper = outer.filter(isFunction).find(({ params }) => params.some(isSource));
        const name = wrapper && nameOfFunction(wrapper, tree);
        if (name) functions.set(name, new Set(functions.get(name)).add(wrapper.params.findIndex(isSource)));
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
      const isExpectation = carriers.variables.has(bindingAt(parent)?.name ?? '') || isExpected(node, tree, carriers);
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
