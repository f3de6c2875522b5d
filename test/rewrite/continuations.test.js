// Adjacent statements share an `unchecked` block, and each is still a fix that can be refused alone.
import { expect, test } from '@jest/globals';
import { prepare } from '#src/pipeline/job.js';
import { Answers } from '#src/rewrite/answers.js';
import { rewrite } from '#src/rewrite/rewrite.js';
import uncheckedArithmetic from '#transforms/unchecked-arithmetic.js';
import { Sandbox, solidity } from '../sandbox.js';

const SOURCE = solidity(`contract A {
    function f(uint256 a, uint256 b, uint256 c) external pure returns (uint256, uint256, uint256) {
        require(a > 0 && b > 0 && c > 0);
        uint256 d = a - 1;
        b -= 1; // one

        // two
        c -= 1;
        return (d, b, c);
    }
}`);

test.each([
  [[], 'uint256 d; unchecked { d = a - 1; b -= 1; // one // two c -= 1; }'],
  [['a - 1'], 'uint256 d = a - 1; unchecked { b -= 1; // one // two c -= 1; }'],
  [['b -= 1'], 'uint256 d; unchecked { d = a - 1; } b -= 1; // one // two unchecked { c -= 1; }'],
  [['c -= 1'], 'uint256 d; unchecked { d = a - 1; b -= 1; // one } // two c -= 1;'],
])('with %j refused', async (refused, statements) => {
  const { root } = new Sandbox({ 'package.json': '{}', 'A.sol': SOURCE });
  const { project } = await prepare({ cwd: root });
  const ids = refused.map((text) => `unchecked-arithmetic:A.sol:${SOURCE.indexOf(text)}`);
  const { fixes, changes } = await rewrite(project, {
    transforms: [uncheckedArithmetic],
    answers: new Answers(),
    format: 'none',
    reject: (id) => (ids.includes(id) ? { reason: 'suppressed', message: 'declined' } : undefined),
  });
  expect(fixes).toHaveLength(3 - refused.length);
  expect(changes[0].after.replace(/\s+/g, ' ')).toContain(`c > 0); ${statements} return`);
});
