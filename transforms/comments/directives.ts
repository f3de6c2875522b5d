// A comment that tells a linter to overlook a line must stay with the code that it is about.
import { quote, refusal } from '../../src/toolkit.js';
import type { Expression, Node, Refusal } from '../../src/toolkit.js';

/** The rules of solhint and Slither that point at a write. Any other stays with the value, on the statement's line. */
export const WRITE_RULES = /reentrancy|costly-loop|events-(access|maths)|write-after-write/;

/** For an expression that would leave the line of its statement. By default a directive for any rule counts. */
export function obstacleToParting(node: Expression, statement: Node, rules = /./): Refusal | undefined {
  const { file } = node;
  const comments = [
    ...file.commentsBefore(statement),
    ...file.commentsIn({ start: node.end, end: file.lineEnd(node.end) }),
  ];
  const directive = comments.find(
    ({ text }) => /(solhint|slither|forge-lint)\W+disable/.test(text) && rules.test(text),
  );
  return (
    directive && refusal('comment', `it would part ${quote(node)} from the lint directive at ${file.cite(directive)}`)
  );
}
