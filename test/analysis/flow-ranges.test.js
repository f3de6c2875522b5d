// What the ranges show in everyday code, and what they must not. flow-execution.test.js holds them to the EVM.
import { describe, expect, test } from '@jest/globals';
import { isEntered } from '#src/analysis/flow/loops.js';
import { isInBoundsAt } from '#src/analysis/flow/ranges/questions.js';
import { blockStatementOf } from '#src/syntax/nesting.js';
import { findAll } from '#src/syntax/walk.js';
import { solidity } from '../sandbox.js';
import { analysed } from './program.js';

/** The last node of some types in a function with the given body. */
async function lastIn(body, types, pragma) {
  const contract = `contract C {
    uint end; uint[] list; uint[4] four; mapping(uint => uint) m;
    modifier positive(uint x) { require(x > 0); _; }
    modifier twice() { _; _; }
    function shrink() public returns (uint) { list.length > 0 ? end = 0 : end = 1; delete list; return 1; }
    function fail() internal pure { revert(); }
    function f(uint from, uint n, int s, uint8 small) public ${body.includes('@') ? body.replace('@', '{') : `{ ${body}`} }
  }`;
  const { program, file } = await analysed(solidity(contract, pragma));
  return { program, node: findAll(file.contracts[0].members.at(-1), ...types).at(-1) };
}

describe('a loop is entered', () => {
  test.each([
    [true, 'if (from >= end) revert(); for (uint r = from; r < end; ++r) {}'],
    [true, 'if (m[n] >= end) fail(); uint first = m[n]; for (uint r = first; r < end; ++r) {}'],
    [true, 'require(n > 0); for (uint i; i < n; ++i) {}'],
    [true, 'require(n > 0); for (uint i; i != n; ++i) {}'],
    [true, 'require(list.length != 0); uint count = list.length; shrink(); for (uint i; i < count; ++i) {}'],
    [true, 'if (n > 0) { for (uint i = n; i > 0; --i) {} }'],
    [true, 'positive(n) @ for (uint i; i < n; ++i) {}'],
    [true, 'if (n == 0) return; while (n > 0 && from <= from) n--;'],
    [true, 'for (uint i; i < four.length; ++i) {}'],
    [true, 'for (uint i = 1; i <= 3; ++i) for (uint j; j < i; ++j) {}'],
    [true, 'do {} while (false);'],
    [false, 'for (uint i; i < n; ++i) {}'],
    [false, 'for (uint i; i < 3; ++i) for (uint j; j < i; ++j) {}'],
    [false, 'require(n > 0); for (uint i; i < n && from > 0; ++i) {}'],
    [false, 'require(list.length != 0); shrink(); for (uint i; i < list.length; ++i) {}'],
    [false, 'require(end > 1); while (end > shrink()) {}'],
    [false, 'require(s != 0); for (int i; i < s; ++i) {}'],
    [false, 'require(n > 0); for (uint8 i; i < uint8(n); ++i) {}'],
    [false, 'require(n > 0); unchecked { n++; } while (n > 0) {}'],
    [false, 'require(n > 0); n += 1; while (n > 0) {}', '>=0.7.0'],
    [false, 'positive(n) twice @ while (n > 0) n--;'],
    [false, 'm[m[0]] = 1; while (m[m[0]] > 0) {}'],
    [false, 'for (uint k; k < 2; ++k) { uint i; while (i < 3) ++i; }', '^0.4.24'],
    [false, 'fail(); while (true) {}'],
  ])('%s: %s', async (expected, body, ...[pragma]) => {
    const { program, node } = await lastIn(body, ['ForStatement', 'WhileStatement', 'DoWhileStatement'], pragma);
    expect(isEntered(program, node)).toBe(expected);
  });
});

describe('an element is in bounds', () => {
  test.each([
    [true, 'for (uint i; i < list.length; ++i) { list[i] = 1; }'],
    [true, 'uint count = list.length; for (uint i; i < count; ++i) { list[i] = 1; }'],
    [true, 'for (uint i = list.length; i > 0; --i) { list[i - 1] = 1; }'],
    [true, 'if (list.length == 0) return; list[0] = 1;'],
    [true, 'four[3] = 1;'],
    [true, 'four[n % 4] = 1;'],
    [false, 'four[small] = 1;'],
    [false, 'list[list.length - 1] = 1;'],
    [false, 'for (uint i; i <= list.length; ++i) { list[i] = 1; }'],
    [false, 'uint count = list.length; for (uint i; i < count; ++i) { list[i] = 1; shrink(); }'],
    [false, 'require(n < list.length); assembly { n := 9 } list[n] = 1;'],
  ])('%s: %s', async (expected, body) => {
    const { program, node } = await lastIn(body, ['IndexAccess']);
    expect(isInBoundsAt(program, blockStatementOf(node), node)).toBe(expected);
  });
});
