// Where tests and scripts expect a revert message.
import type { FunctionCall, Node } from '../../syntax/nodes.js';
import { TextFile } from '../../syntax/text.js';
import { ancestors, ofType } from '../../syntax/walk.js';
import { cheatcodeAround, type Cheatcode } from './cheatcodes.js';
import { brokenSources, selection } from '../program/facts.js';
import { memoized, type Program } from '../program/program.js';
import { isRaised, literalAt, literalsIn, spellingsOf, textsOf, type Text } from './texts.js';
import { indexOfPhrase, scriptMentionsOf, spanOfPhrase, type ScriptMention } from './scripts/mentions.js';

/** A place that may depend on a message. Unless `cheatcode`, `chai` or `search` is set, solfix does not know how. */
export interface Mention extends ScriptMention {
  readonly cheatcode?: Cheatcode | undefined;
}

const supportOverlapping = selection('overlapping', (program, message) =>
  program.files.filter(
    (file) =>
      program.sourceOf(file).role === 'support' &&
      textsOf(file).some((value) => (message.includes(value) || value.includes(message)) && mayOverlap(value, message)),
  ),
);

/** Whether a string is of a kind that can be a piece of a message, or hold it among more. */
function mayOverlap(value: string, message: string): boolean {
  return value !== message && /\w/.test(value) && !/^\w+\(.*\)$/.test(value);
}

function nameOfCallee({ expression }: FunctionCall): string {
  return expression.type === 'MemberAccess'
    ? expression.memberName
    : expression.type === 'Identifier'
      ? expression.name
      : '';
}

/** A literal in a test that holds a piece of the message, or holds it among more, on its way into an expectation. */
function partialMentions(program: Program, message: string): Node[] {
  const overlaps = ({ token, value }: Text): boolean => {
    if (!mayOverlap(value, message)) return false;
    return (
      message.includes(value) ||
      (token.text.startsWith('hex') ? value.includes(message) : indexOfPhrase(value, message) >= 0)
    );
  };
  const isExpected = (literal: Node): boolean => {
    const calls = ofType(ancestors(literal), 'FunctionCall');
    const isWhole = cheatcodeAround(program, literal) !== undefined && !literal.file.textOf(literal).startsWith('hex');
    const isLong = literal.type === 'StringLiteral' && literal.value.includes(message) && message.includes(' ');
    // The cheatcode compares whole messages, so a longer or shorter one is another message.
    return !isWhole && (isLong || calls.some((call) => /revert|error|fail/i.test(nameOfCallee(call))));
  };
  return supportOverlapping(program, message)
    .flatMap(literalsIn)
    .filter(overlaps)
    .flatMap(literalAt)
    .filter((literal) => isExpected(literal) && !isRaised(program, literal));
}

/** Every place in a test or script that may expect a message. */
export const mentionsOf = memoized((program, message: string): Mention[] => {
  const { uses, constants } = spellingsOf(program, message);
  const inTests = uses.filter((node) => program.sourceOf(node.file).role === 'support' && !isRaised(program, node));
  const unparsed = brokenSources(program).filter(({ role }) => role === 'support');
  return [
    ...inTests.map((at) => ({ at, cheatcode: cheatcodeAround(program, at) })),
    ...partialMentions(program, message).map((at) => ({ at })),
    ...unparsed
      .flatMap(({ path, text, name }) => spanOfPhrase(new TextFile(path, text, name), message))
      .map((at) => ({ at })),
    ...scriptMentionsOf(program, message, constants),
  ];
});
