// What it takes to turn chai's `revertedWith` into `revertedWithCustomError`.
import { join } from 'node:path';
import type { CallExpression, Node } from '@babel/types';
import { asSettings, asStrings, type Build } from '../../project/build.js';
import { readConfigText } from '../../project/disk.js';
import { HARDHAT_CONFIGS } from '../../project/script-builds.js';
import { TextFile, type Span } from '../../syntax/text.js';
import { bindingAt, isFunction, namesAlong, treeOf, type ScriptTree } from './tree.js';

/** A `revertedWith("text")` under a matcher library that compares the whole message. */
export interface ChaiExpectation {
  readonly matcher: Span;
  /** The object whose function the test calls, and every contract that it may be an instance or a factory of. */
  readonly subject: { readonly code: string; readonly contracts: readonly string[] } | undefined;
  /** The zero address, if `await ethers.getContractAt(…)` can be written here. */
  readonly zeroAddress: string | undefined;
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

export function chaiExpectationAt(tree: ScriptTree, text: Node, build: Build): ChaiExpectation | undefined {
  const [call] = tree.ancestors(text);
  const isPlain = text.type === 'StringLiteral' || (text.type === 'TemplateLiteral' && text.expressions.length === 0);
  if (!isPlain || call?.type !== 'CallExpression' || call.arguments.length !== 1) return undefined;
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || callee.computed || namesAlong(callee.property)[0] !== 'revertedWith')
    return undefined;
  if (!hasExactMatchers(build)) return undefined;
  const canAwait = tree.ancestors(call).find(isFunction)?.async === true && hasHardhatEthers(tree);
  return {
    matcher: tree.spanOf(callee.property),
    subject: subjectOf(tree, callee.object),
    zeroAddress: canAwait ? zeroAddressIn(build) : undefined,
  };
}

function subjectOf(tree: ScriptTree, chain: Node): ChaiExpectation['subject'] {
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
  const contracts = isNamed(object) ? contractsOf(tree, object, []) : undefined;
  return contracts?.length ? { code: tree.file.textOf(tree.spanOf(object)), contracts } : undefined;
}

function isMethodCall(node: Node, ...names: string[]): node is CallExpression & { callee: { object: Node } } {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    names.includes(namesAlong(node.callee.property)[0] ?? '')
  );
}

/** The contracts whose ABI a value may have. Variables go by name alone, so every one of that name has to be known. */
function contractsOf(tree: ScriptTree, node: Node, visiting: readonly string[]): string[] | undefined {
  if (node.type === 'AwaitExpression') return contractsOf(tree, node.argument, visiting);
  if (node.type === 'TSAsExpression' || node.type === 'TSNonNullExpression')
    return contractsOf(tree, node.expression, visiting);
  if (node.type === 'NewExpression') return contractsOf(tree, node.callee, visiting);
  if (isMethodCall(node, 'deploy', 'connect', 'attach', 'deployed', 'waitForDeployment')) {
    return contractsOf(tree, node.callee.object, visiting);
  }
  const name = namesAlong(node).at(-1) ?? '';
  if (node.type === 'CallExpression') {
    const [first] = node.arguments;
    if (name === 'deployProxy' && first) return contractsOf(tree, first, visiting);
    const isLookup = ['getContractFactory', 'getContractAt', 'deployContract'].includes(name);
    return isLookup && first?.type === 'StringLiteral' ? first.value.split(':').slice(-1) : undefined;
  }
  if (node.type !== 'Identifier' && node.type !== 'MemberExpression') return undefined;
  if (name.endsWith('__factory')) return [name.slice(0, -'__factory'.length)];
  if (visiting.includes(name)) return [];
  if (tree.nodes.some((other) => isBoundOpaquely(other, name))) return undefined;
  const values = tree.nodes.map(bindingAt).flatMap((binding) => (binding?.name === name ? binding.value : []));
  const all = values.map((value) => contractsOf(tree, value, [...visiting, name]));
  return values.length > 0 && all.every((contracts) => contracts !== undefined) ? all.flat() : undefined;
}

/** As a parameter, an element of an array, or a property under another name. */
function isBoundOpaquely(node: Node, name: string): boolean {
  let targets: (Node | null)[] = [];
  if (isFunction(node)) targets = node.params;
  else if (node.type === 'ArrayPattern') targets = node.elements;
  else if (node.type === 'ObjectPattern') {
    targets = node.properties.flatMap((property) => ('value' in property && !property.shorthand ? property.value : []));
  }
  return targets.some((target) => target?.type === 'Identifier' && target.name === name);
}

/** Hardhat 2 has `ethers` as a global; a file may also bind it, at its top, to Hardhat's or to the plain package. */
function hasHardhatEthers(tree: ScriptTree): boolean {
  const bindings = tree.nodes
    .filter((node) => node.type === 'Identifier' && node.name === 'ethers')
    .map((node) => tree.ancestors(node))
    .filter(([parent]) => parent?.type !== 'MemberExpression' && parent?.type !== 'TSQualifiedName');
  return bindings.every((around) => {
    const statement = around.at(-2);
    const names = tree.nodes
      .filter((node) => statement && tree.ancestors(node).includes(statement))
      .flatMap(namesAlong);
    return !around.some(isFunction) && ['hardhat', 'hre', 'network'].some((name) => names.includes(name));
  });
}

/** The first releases of the matchers and of the toolbox go with ethers 5. */
function zeroAddressIn(build: Build): string | undefined {
  try {
    const manifest = asSettings(JSON.parse(readConfigText(join(build.root, 'package.json')) ?? ''));
    const ranges = { ...asSettings(manifest.dependencies), ...asSettings(manifest.devDependencies) };
    const major = (name: string): number => Number(/\d+/.exec(asStrings(ranges[name])[0] ?? '')?.[0]);
    const isOld =
      major('ethers') < 6 ||
      major('@nomicfoundation/hardhat-chai-matchers') < 2 ||
      major('@nomicfoundation/hardhat-toolbox') < 3;
    return isOld ? 'ethers.constants.AddressZero' : 'ethers.ZeroAddress';
  } catch {
    return undefined;
  }
}
