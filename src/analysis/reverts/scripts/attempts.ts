// The call that a test expects to fail: where it starts, and on which object.
import type { Node } from '@babel/types';
import { isMethodCall, type Instances } from './instances.js';
import { bindingAt, declarationsOf, isFunction, namesAlong, type ScriptTree } from './tree.js';

/** An object of the test, and every contract that it may be an instance or a factory of. */
export interface Subject {
  readonly code: string;
  readonly contracts: readonly string[];
}

export interface Attempt {
  readonly subject: Subject | undefined;
  /** The name of the function, if it is called in the plain way, which for one that may write is a transaction. */
  readonly method: string | undefined;
  /** Whether it may be under way before the function that holds the expectation begins. */
  readonly mayStartEarlier: boolean;
}

/** ethers has these before the function's name in release 5, and after it in release 6. */
const BEFORE_METHOD = ['callStatic', 'estimateGas', 'functions', 'populateTransaction'];
const AFTER_METHOD = ['staticCall', 'staticCallResult', 'estimateGas', 'send'];

export function attemptAt(tree: ScriptTree, promise: Node | undefined, instances: Instances): Attempt {
  const call = promise && (promise.type === 'Identifier' ? valueOfLocal(tree, promise) : promise);
  if (call?.type !== 'CallExpression') {
    const isGlobal = promise?.type === 'Identifier' && declarationsOf(tree, promise.name).length === 0;
    return { subject: undefined, method: undefined, mayStartEarlier: !isGlobal && !isSetHere(tree, promise) };
  }
  const endsWith = (node: Node, names: string[]): node is Node & { object: Node } =>
    node.type === 'MemberExpression' && names.includes(namesAlong(node.property)[0] ?? '');
  const { callee } = call;
  // `token.send(…)` calls a function of that name, and `token.transfer.send(…)` does not.
  const isSuffixed = endsWith(callee, AFTER_METHOD) && !subjectOf(tree, callee.object, instances);
  const member = isSuffixed ? callee.object : callee;
  if (member.type !== 'MemberExpression') return { subject: undefined, method: undefined, mayStartEarlier: false };
  const object = endsWith(member.object, BEFORE_METHOD) ? member.object.object : member.object;
  const isPlain =
    member === callee && object === member.object && (!member.computed || member.property.type === 'StringLiteral');
  return {
    subject: subjectOf(tree, object, instances),
    method: isPlain ? namesAlong(member.property)[0]?.split('(')[0] : undefined,
    mayStartEarlier: false,
  };
}

function subjectOf(tree: ScriptTree, connected: Node, instances: Instances): Subject | undefined {
  let object = connected;
  while (isMethodCall(object, 'connect')) object = object.callee.object;
  const isNamed = (node: Node): boolean =>
    node.type === 'Identifier' ||
    node.type === 'ThisExpression' ||
    (node.type === 'MemberExpression' && !node.computed && isNamed(node.object));
  const contracts = isNamed(object) ? instances.contractsOf(tree, object) : undefined;
  return contracts?.length ? { code: tree.file.textOf(tree.spanOf(object)), contracts } : undefined;
}

/** The assignments to a name, and its declarations with a value, in the function that uses it at `use`. */
function valuesGiven(tree: ScriptTree, use: Node & { name: string }): { at: Node; value: Node }[] {
  const scope = tree.ancestors(use).find(isFunction);
  return tree.nodes.flatMap((at) => {
    const binding = bindingAt(at);
    const isIt = binding?.isVariable && binding.name === use.name;
    return isIt && tree.ancestors(at).find(isFunction) === scope ? { at, value: binding.value } : [];
  });
}

/** The value that a name was last given, by a statement of its own in a block around `use`, with none given since. */
function valueOfLocal(tree: ScriptTree, use: Node & { name: string }): Node | undefined {
  const around = tree.ancestors(use);
  const given = valuesGiven(tree, use);
  const last = given.findLast(({ at }) => (at.end ?? 0) <= (use.start ?? 0));
  const block = last && tree.ancestors(last.at)[1];
  // In a loop, a later assignment comes round again.
  const loop = around.find(({ type }) => /^(For|While|DoWhile)/.test(type));
  const isRenewed = !loop || given.length === 1 || (last?.at.start ?? 0) > (loop.start ?? 0);
  return block && around.includes(block) && isRenewed ? last.value : undefined;
}

/** Whether a name is a local that only ever holds what a call or an `await` in its own function gave. */
function isSetHere(tree: ScriptTree, promise: Node | undefined): boolean {
  if (promise?.type !== 'Identifier') return promise?.type === 'AwaitExpression' || (!!promise && isFunction(promise));
  const scope = tree.ancestors(promise).find(isFunction);
  const isLocal = declarationsOf(tree, promise.name).some(
    (node) => node.type === 'VariableDeclarator' && tree.ancestors(node).find(isFunction) === scope,
  );
  const given = valuesGiven(tree, promise);
  return (
    isLocal &&
    given.length > 0 &&
    given.every(({ value }) => ['CallExpression', 'AwaitExpression'].includes(value.type))
  );
}
