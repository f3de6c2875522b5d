// What it takes to turn chai's `revertedWith` into `revertedWithCustomError`.
import type { Node } from '@babel/types';
import type { Build } from '../../../project/build.js';
import type { Span } from '../../../syntax/text.js';
import type { Attempt, Subject } from './attempts.js';
import type { Matcher } from './matchers.js';
import { toolchainOf } from './toolchain.js';
import { declarationsOf, isFunction, namesAlong, namesWithin, type ScriptTree } from './tree.js';

/** A `revertedWith("text")` under a matcher library that compares the whole message. */
export interface ChaiExpectation {
  readonly matcher: Span;
  /** The object whose function the test calls. */
  readonly subject: Subject | undefined;
  /** How Hardhat's `ethers` and the zero address are spelled, if the test can look a contract up at its `opening`. */
  readonly ethers: { readonly name: string; readonly zeroAddress: string } | undefined;
  readonly opening?: Opening | undefined;
}

/**
 * The start of the function that holds an expectation. Only there can it await anything new: once a transaction has
 * begun, its failure counts as unhandled unless the matcher is attached at once.
 */
export interface Opening {
  /** The function's first statement, with the comments above it. */
  readonly first: Span;
  /** Every name that the function uses. */
  readonly names: ReadonlySet<string>;
  /** The contracts that its first statements look up already, each with the name that it gets. */
  readonly lookups: ReadonlyMap<string, string>;
}

export function chaiExpectationOf(
  tree: ScriptTree,
  { call }: Matcher,
  attempt: Attempt,
  build: Build,
): ChaiExpectation {
  const { callee } = call;
  const opening = attempt.mayStartEarlier ? undefined : openingAround(tree, call);
  return {
    matcher: tree.spanOf(callee.type === 'MemberExpression' ? callee.property : callee),
    subject: attempt.subject,
    ethers: opening && ethersIn(tree, build),
    opening,
  };
}

function openingAround(tree: ScriptTree, node: Node): Opening | undefined {
  const owner = tree.ancestors(node).find(isFunction);
  const statements = owner?.async && owner.body.type === 'BlockStatement' ? owner.body.body : [];
  if (!owner || !statements[0]) return undefined;
  const lookups = new Map<string, string>();
  for (const statement of statements) {
    const [declarator] =
      statement.type === 'VariableDeclaration' && statement.kind === 'const' ? statement.declarations : [];
    const call = declarator?.init?.type === 'AwaitExpression' ? declarator.init.argument : undefined;
    const [contract] =
      call?.type === 'CallExpression' && namesAlong(call).at(-1) === 'getContractAt' ? call.arguments : [];
    if (contract?.type !== 'StringLiteral' || declarator?.id.type !== 'Identifier') break;
    if (declarationsOf(tree, declarator.id.name).filter((it) => tree.ancestors(it).includes(owner)).length === 1)
      lookups.set(contract.value, declarator.id.name);
  }
  const span = tree.spanOf(statements[0]);
  const comment = statements[0].leadingComments?.find(({ start = 0 }) => tree.file.startsLine(start));
  return { first: { ...span, start: comment?.start ?? span.start }, names: new Set(namesWithin(tree, owner)), lookups };
}

const spellings = new WeakMap<ScriptTree, ChaiExpectation['ethers']>();

function ethersIn(tree: ScriptTree, build: Build): ChaiExpectation['ethers'] {
  if (!spellings.has(tree)) {
    const name = hardhatEthersIn(tree, build);
    spellings.set(tree, name ? { name, zeroAddress: `${name}.${zeroAddressIn(build)}` } : undefined);
  }
  return spellings.get(tree);
}

/** A file may bind `ethers`, at its top, to Hardhat's or to the plain package. Only Hardhat 2 has it as a global. */
function hardhatEthersIn(tree: ScriptTree, build: Build): string | undefined {
  const isTopLevel = (node: Node): boolean => ![node, ...tree.ancestors(node)].some(isFunction);
  const isHardhats = (node: Node): boolean =>
    isTopLevel(node) && namesWithin(tree, node).some((name) => ['hardhat', 'hre', 'network'].includes(name));
  const [declarations = [], ofHre = []] = ['ethers', 'hre'].map((name) => declarationsOf(tree, name));
  if (declarations.length > 0 && declarations.every(isHardhats)) return 'ethers';
  if (build.resolvesAsHardhat3 || !ofHre.every(isTopLevel)) return undefined;
  const usesHre = tree.nodes.some(
    (node) => node.type === 'MemberExpression' && namesAlong(node).join() === 'hre,ethers',
  );
  if (ofHre.length > 0 || usesHre) return 'hre.ethers';
  // TypeScript knows nothing of the global.
  return declarations.length === 0 && !/\.[cm]?ts$/.test(tree.file.path) ? 'ethers' : undefined;
}

function zeroAddressIn(build: Build): string {
  return toolchainOf(build).hasEthers5 ? 'constants.AddressZero' : 'ZeroAddress';
}
