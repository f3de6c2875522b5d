// Which library checks a revert in a test, and so what the expected text is held against.
import type { CallExpression, Node } from '@babel/types';
import type { Build } from '../../../project/build.js';
import { toolchainOf } from './toolchain.js';
import { declarationsOf, namesAlong, namesWithin, type ScriptTree } from './tree.js';

export interface Matcher {
  /** Hardhat's own compares the revert data. The others search the text of the error that the network throws. */
  readonly library: 'hardhat' | 'waffle' | 'openzeppelin';
  readonly call: CallExpression;
  /** What is expected to fail. */
  readonly promise: Node | undefined;
}

const HARDHAT_MATCHERS =
  /^@nomicfoundation\/hardhat-(toolbox|toolbox-mocha-ethers|chai-matchers|ethers-chai-matchers)$/;
const TEST_HELPERS = /^(@openzeppelin\/|openzeppelin-)test-helpers($|\/)/;

/** What the tests of a project do to each other, since they share one chai. */
export interface Suite {
  readonly loadsWaffle: boolean;
  /** Waffle's `MockProvider` is Ganache, which does not name a custom error. */
  readonly startsGanache: boolean;
}

export function suiteOf(trees: readonly ScriptTree[]): Suite {
  const nodes = trees.flatMap((tree) => tree.nodes);
  return {
    loadsWaffle: nodes.some(
      (node) =>
        node.type === 'CallExpression' &&
        namesAlong(node.callee).at(-1) === 'use' &&
        ['solidity', 'waffleChai'].includes(namesAlong(node.arguments[0]).at(-1) ?? ''),
    ),
    startsGanache: nodes.some((node) =>
      node.type === 'NewExpression'
        ? namesAlong(node.callee).at(-1) === 'MockProvider'
        : node.type === 'StringLiteral' && /^ganache(-c(li|ore))?$|^@openzeppelin\/test-environment$/.test(node.value),
    ),
  };
}

/** The known matcher whose expected message is `text`, if there is one. */
export function matcherAt(tree: ScriptTree, text: Node, build: Build, suite: Suite): Matcher | undefined {
  const [call] = tree.ancestors(text);
  const isPlain = text.type === 'StringLiteral' || (text.type === 'TemplateLiteral' && text.expressions.length === 0);
  if (!isPlain || call?.type !== 'CallExpression' || call.arguments.at(-1) !== text) return undefined;
  const { callee, arguments: given } = call;
  const [first = '', ...rest] = namesAlong(callee);
  if ((rest.at(-1) ?? first) === 'expectRevert' && given.length === 2) {
    const isKnown = isTestHelper(tree, callee) && namesErrors(build, suite);
    return isKnown ? { library: 'openzeppelin', call, promise: given[0] } : undefined;
  }
  if (callee.type !== 'MemberExpression' || callee.computed || rest.at(-1) !== 'revertedWith' || given.length !== 1)
    return undefined;
  const { plugins } = toolchainOf(build);
  const hasOwn = plugins.some((name) => HARDHAT_MATCHERS.test(name));
  const hasWaffle = suite.loadsWaffle || plugins.some((name) => name.includes('waffle'));
  // With both, whichever is loaded last answers.
  if (hasOwn === hasWaffle || (hasWaffle && !namesErrors(build, suite))) return undefined;
  return { library: hasOwn ? 'hardhat' : 'waffle', call, promise: testedIn(callee) };
}

const helperNames = new WeakMap<ScriptTree, Map<string, boolean>>();

/** Whether a callee comes from OpenZeppelin's test helpers. */
export function isTestHelper(tree: ScriptTree, callee: Node): boolean {
  const [name = ''] = namesAlong(callee);
  const known = helperNames.get(tree) ?? new Map<string, boolean>();
  if (!known.has(name)) {
    const declarations = declarationsOf(tree, name);
    const isImport = (node: Node): boolean => namesWithin(tree, node).some((it) => TEST_HELPERS.test(it));
    helperNames.set(tree, known.set(name, declarations.length > 0 && declarations.every(isImport)));
  }
  return known.get(name) === true;
}

/** The `x` of `expect(x).to.be…`, and of `x.should.be…`. */
function testedIn(chain: Node): Node | undefined {
  if (chain.type === 'MemberExpression')
    return namesAlong(chain.property)[0] === 'should' ? chain.object : testedIn(chain.object);
  return chain.type === 'CallExpression' && namesAlong(chain.callee).at(-1) === 'expect'
    ? chain.arguments[0]
    : undefined;
}

/** Whether the tests surely run on Hardhat's network, which from 2.4.0 puts a custom error's name in its message. */
function namesErrors(build: Build, { startsGanache }: Suite): boolean {
  const { plugins, hasOnlyHardhat, hardhat } = toolchainOf(build);
  const usesGanache = startsGanache || plugins.some((name) => name.includes('ganache'));
  // A release that is not known has at least the one that the project's compiler needs.
  return hasOnlyHardhat && !usesGanache && (hardhat?.compare('2.4.0') ?? 0) >= 0;
}

/** Whether Hardhat also names an error that another contract has caught and thrown again. 2.9.9 does not. */
export function namesRethrownErrors(build: Build): boolean {
  return (toolchainOf(build).hardhat?.compare('2.12.6') ?? -1) >= 0;
}
