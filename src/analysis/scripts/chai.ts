// What it takes to turn chai's `revertedWith` into `revertedWithCustomError`.
import { join } from 'node:path';
import type { Node } from '@babel/types';
import type { Build } from '../../project/build.js';
import { readConfigText } from '../../project/disk.js';
import { majorVersionOf } from '../../project/manifest.js';
import { HARDHAT_CONFIGS } from '../../project/script-builds.js';
import { TextFile, type Span } from '../../syntax/text.js';
import { isMethodCall, type Instances } from './instances.js';
import { isFunction, namesAlong, treeOf, type ScriptTree } from './tree.js';

/** A `revertedWith("text")` under a matcher library that compares the whole message. */
export interface ChaiExpectation {
  readonly matcher: Span;
  /** The object whose function the test calls, and every contract that it may be an instance or a factory of. */
  readonly subject: { readonly code: string; readonly contracts: readonly string[] } | undefined;
  /** How Hardhat's `ethers` and the zero address are spelled, if `await ethers.getContractAt(…)` can be written here. */
  readonly ethers: { readonly name: string; readonly zeroAddress: string } | undefined;
}

const MATCHERS = /^@nomicfoundation\/hardhat-(toolbox|toolbox-mocha-ethers|chai-matchers|ethers-chai-matchers)$/;

const found = new WeakMap<Build, boolean>();

/** Whether the Hardhat configuration loads Hardhat's own matchers. Waffle's match any part of a message. */
function hasExactMatchers(build: Build): boolean {
  if (!found.has(build)) {
    const loaded = HARDHAT_CONFIGS.map((name) => join(build.root, name))
      .flatMap((path) => treeOf(new TextFile(path, readConfigText(path) ?? ''))?.nodes ?? [])
      .flatMap((node) => (node.type === 'StringLiteral' ? node.value : []));
    found.set(build, loaded.some((name) => MATCHERS.test(name)) && !loaded.some((name) => name.includes('waffle')));
  }
  return found.get(build) ?? false;
}

export function chaiExpectationAt(
  tree: ScriptTree,
  text: Node,
  build: Build,
  instances: Instances,
): ChaiExpectation | undefined {
  const [call] = tree.ancestors(text);
  const isPlain = text.type === 'StringLiteral' || (text.type === 'TemplateLiteral' && text.expressions.length === 0);
  if (!isPlain || call?.type !== 'CallExpression' || call.arguments.length !== 1) return undefined;
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || callee.computed || namesAlong(callee.property)[0] !== 'revertedWith')
    return undefined;
  if (!hasExactMatchers(build)) return undefined;
  return {
    matcher: tree.spanOf(callee.property),
    subject: subjectOf(tree, callee.object, instances),
    ethers: tree.ancestors(call).find(isFunction)?.async ? ethersIn(tree, build) : undefined,
  };
}

const spellings = new WeakMap<ScriptTree, ChaiExpectation['ethers']>();

function ethersIn(tree: ScriptTree, build: Build): ChaiExpectation['ethers'] {
  if (!spellings.has(tree)) {
    const name = hardhatEthersIn(tree, build);
    spellings.set(tree, name ? { name, zeroAddress: `${name}.${zeroAddressIn(build)}` } : undefined);
  }
  return spellings.get(tree);
}

/** Whether a test loads Waffle's matchers itself. They then replace Hardhat's in every file, since chai is shared. */
export function loadsWaffleMatchers({ nodes }: ScriptTree): boolean {
  return nodes.some(
    (node) =>
      node.type === 'CallExpression' &&
      namesAlong(node.callee).at(-1) === 'use' &&
      ['solidity', 'waffleChai'].includes(namesAlong(node.arguments[0]).at(-1) ?? ''),
  );
}

function subjectOf(tree: ScriptTree, chain: Node, instances: Instances): ChaiExpectation['subject'] {
  let expect = chain;
  while (expect.type === 'MemberExpression') expect = expect.object;
  const [tested] =
    expect.type === 'CallExpression' && namesAlong(expect.callee).join() === 'expect' ? expect.arguments : [];
  if (tested?.type !== 'CallExpression' || tested.callee.type !== 'MemberExpression') return undefined;
  let object: Node = tested.callee.object;
  while (isMethodCall(object, 'connect')) object = object.callee.object;
  const isNamed = (node: Node): boolean =>
    node.type === 'Identifier' ||
    node.type === 'ThisExpression' ||
    (node.type === 'MemberExpression' && !node.computed && isNamed(node.object));
  const contracts = isNamed(object) ? instances.contractsOf(tree, object) : undefined;
  return contracts?.length ? { code: tree.file.textOf(tree.spanOf(object)), contracts } : undefined;
}

/** A file may bind `ethers`, at its top, to Hardhat's or to the plain package. Only Hardhat 2 has it as a global. */
function hardhatEthersIn(tree: ScriptTree, build: Build): string | undefined {
  const bindings = tree.nodes
    .filter((node) => node.type === 'Identifier' && node.name === 'ethers')
    .map((node) => tree.ancestors(node))
    .filter(([parent]) => parent?.type !== 'MemberExpression' && parent?.type !== 'TSQualifiedName');
  const isHardhats = bindings.every((around) => {
    const statement = around.at(-2);
    const names = tree.nodes
      .filter((node) => statement && tree.ancestors(node).includes(statement))
      .flatMap(namesAlong);
    return !around.some(isFunction) && ['hardhat', 'hre', 'network'].some((name) => names.includes(name));
  });
  if (bindings.length > 0 && isHardhats) return 'ethers';
  if (build.resolvesAsHardhat3) return undefined;
  const isUsed = (...names: string[]): boolean =>
    tree.nodes.some((node) => node.type === 'MemberExpression' && namesAlong(node).join() === names.join());
  const isTopLevel = (node: Node): boolean => !tree.ancestors(node).some(isFunction);
  const hasHre = tree.nodes.some((node) => node.type === 'Identifier' && node.name === 'hre' && isTopLevel(node));
  if (hasHre || isUsed('hre', 'ethers')) return 'hre.ethers';
  // TypeScript knows nothing of the global.
  return bindings.length === 0 && !/\.[cm]?ts$/.test(tree.file.path) ? 'ethers' : undefined;
}

/** The first releases of the matchers and of the toolbox go with ethers 5. */
function zeroAddressIn({ root }: Build): string {
  const isBelow = (name: string, major: number): boolean => (majorVersionOf(name, root) ?? major) < major;
  const isOld =
    isBelow('ethers', 6) ||
    isBelow('@nomicfoundation/hardhat-chai-matchers', 2) ||
    isBelow('@nomicfoundation/hardhat-toolbox', 3);
  return isOld ? 'constants.AddressZero' : 'ZeroAddress';
}
