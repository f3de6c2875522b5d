// What it takes to update a matcher that searches an error's text: Waffle's `revertedWith` and OpenZeppelin's
// `expectRevert`. Hardhat's text for a custom error is `reverted with custom error 'Name()'`.
import type { Build } from '../../../project/build.js';
import { ofType } from '../../../syntax/walk.js';
import { filesContaining } from '../../program/facts.js';
import { filesWithTextAround, producersOf, textsOf } from '../texts.js';
import type { Program } from '../../program/program.js';
import { mayFollowFailedCreation } from '../creations.js';
import { mayBeCaught } from '../readers.js';
import type { Attempt, Subject } from './attempts.js';
import { namesRethrownErrors, type Matcher } from './matchers.js';
import { toolchainOf } from './toolchain.js';

/** An expected text that can only be met by one message. */
export interface SearchExpectation {
  /** What goes before and after the error's name in the new text. */
  readonly prefix: string;
  readonly suffix: string;
  /** Whether the name shows only if the ABI of the object that is called has the error. */
  readonly needsAbi: boolean;
  readonly subject: Subject | undefined;
}

/** What Hardhat and ethers say of other failures, which a short text may have been meant for. */
const OTHER_FAILURES = `VM Exception while processing transaction: reverted with reason string custom error panic code
  Assertion error; Arithmetic operation underflowed or overflowed outside of an unchecked block; Division or modulo division
  by zero; Tried to convert a value into an enum, but the value was too big or negative; .pop() was called on an empty array;
  Array accessed at an out-of-bounds or negative index; Too much memory was allocated; invalid opcode; out of gas;
  Transaction reverted without a reason string: function selector was not recognized and there's no fallback nor receive
  function; function call to a non-contract account; non-payable function was called with value; function returned an
  unexpected amount of data; function was called with incorrect parameters; sender doesn't have enough funds;
  call revert exception; missing revert data; cannot estimate gas; invalid address; value out-of-bounds`.replace(
  /\s+/g,
  ' ',
);

export function searchExpectationOf(
  program: Program,
  { expected, message }: { readonly expected: string; readonly message: string },
  { library }: Matcher,
  { subject, method }: Attempt,
  build: Build,
): SearchExpectation | undefined {
  const [head = '', tail] = expected.split(`reverted with reason string '${message}'`);
  const isQuoted = tail === '';
  if (!isQuoted && (!message.includes(expected) || mayMatchAnother(program, expected, message))) return undefined;
  const producers = producersOf(program, message);
  // Hardhat takes an error's name from its stack trace, and makes none once a creation has hit an address in use.
  if (producers.some((it) => mayFollowFailedCreation(program, it))) return undefined;
  // Waffle 4 compares the name alone. The others search, and the parentheses keep them from a longer name.
  const { waffleMajor } = toolchainOf(build);
  const isSearched = library === 'openzeppelin' || (waffleMajor !== undefined && waffleMajor < 4);
  // For a read, ethers words the error itself, and knows only those of its own ABI.
  const mayBeRead = library === 'waffle' && (method === undefined || mayBeView(program, method));
  const mayBeRethrown = !namesRethrownErrors(build) && producers.some((it) => mayBeCaught(program, it));
  return {
    prefix: isQuoted && !mayBeRead ? `${head}reverted with custom error '` : '',
    suffix: isQuoted && !mayBeRead ? "()'" : isSearched ? '()' : '',
    needsAbi: mayBeRead || mayBeRethrown,
    subject,
  };
}

function mayMatchAnother(program: Program, expected: string, message: string): boolean {
  const name = expected.replace(/\(.*/, '');
  const errors = /^\w+$/.test(name)
    ? filesContaining(program, name).flatMap((file) => file.find('CustomErrorDefinition'))
    : [];
  return (
    OTHER_FAILURES.includes(expected) ||
    errors.some((error) => error.name.includes(name)) ||
    filesWithTextAround(program, expected).some((file) =>
      textsOf(file).some((it) => it !== message && it.includes(expected)),
    )
  );
}

function mayBeView(program: Program, name: string): boolean {
  return filesContaining(program, name)
    .flatMap(({ contracts }) => contracts)
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition', 'VariableDeclaration'))
    .filter((member) => member.name === name)
    .some((member) => member.type === 'VariableDeclaration' || ['view', 'pure'].includes(member.stateMutability));
}
