import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import { runParser } from '#src/syntax/parser.js';
import { SourceFile } from '#src/syntax/source-file.js';
import { tokenize } from '#src/syntax/tokens.js';

const require = createRequire(import.meta.url);

const GRAMMAR = `
import {A as B} from "./A.sol";
type Price is uint128;
using {add as +} for Price global;
uint constant LIMIT = 2 ** 3 ** 2 days;
error Bad(uint from);
function free(uint[2][] memory error) pure returns (bool) { return error.length > 0; }
abstract contract C is B(1), L.D {
  mapping(address from => mapping(L.Key => uint[] list)) internal m;
  function(uint) external view returns (bool) check;
  error Worse();
  constructor(address payable to, bytes calldata) B(2) payable {}
  function f(uint calldata) external view virtual override(A, B) only(1) guard returns (L.S storage s) {
    a = b += c ? d : e = -f++ * !g ** ~h + i << j & k ^ l | m < n == o && p || q;
    (uint x, , L.S memory y) = g{value: 1 ether, gas: 2}({a: 1, b: [1, 2]});
    (a, , b[1]) = (c, (d), e[f ? 1 : 2]);
    abi.decode(d[4:], (L.S[], uint[2], T[2][], address));
    d[:a ? 1 : 2]; d[a:b];
    L.S[2][] memory z = new L.S[2][](1);
    payable(address(this)).transfer(type(uint8).max);
    uint7 = uint8(bytes33) + integer + 1 gwei + 2 weeks; abi.decode(d, (bool, string, bytes32[], int)); new bytes(1);
    s = "a" "b"; t = hex"00" hex"11"; delete m[a][b];
    if (a) if (b) revert L.Bad(c(1)); else revert("no");
    emit L.Seen(a(b), from);
    try t.f{gas: 1}() returns (uint r) { --r; } catch Error(string memory) {} catch {}
    do { unchecked { continue; } } while (true);
    for (var i = 0; ; ) break;
    assembly ("memory-safe") {
      let a, b := f(address(), byte(0, 0x1), s.slot, "x", true)
      a, b := f() s.slot := 1 a := b
      function f(x) -> y, z { leave }
      for {} lt(a, 1) {} { if a { break } }
      switch a case 0 { return(0, 0) } default { revert(0, 0) }
    }
    assembly { 1 2 add =: a mload(0) =: b }
  }
}`;

const REAL = [
  'openzeppelin-4/governance/Governor.sol',
  'openzeppelin-5/utils/math/Math.sol',
  'solmate/src/tokens/ERC1155.sol',
  '@uniswap/v2-core/contracts/UniswapV2Pair.sol',
].map((name) => [name, readFileSync(new URL(`../../node_modules/${name}`, import.meta.url), 'utf8')]);

const withoutPragmas = (text) => text.replace(/^pragma .*$/gm, '');

test.each([
  ['a tour of the grammar', GRAMMAR.replace(/assembly \{ 1 2.*/, '')],
  ['assembly from before 0.5', GRAMMAR],
  ...REAL,
])('predictions give the tree that the parser builds unaided: %s', (_, text) => {
  const { tokens } = tokenize(withoutPragmas(text));
  expect(runParser(tokens)).toEqual(runParser(tokens, false));
});

test('the copy of the parser that others load is left as it is', () => {
  runParser(tokenize('contract A {}').tokens);
  const [contract] = require('@solidity-parser/parser').parse('contract B {}', { range: true }).children;
  expect(contract).toMatchObject({ name: 'B', range: [0, 12] });
});

const statement = (code) => new SourceFile('A.sol', `function f() { ${code} }`).find('Block')[0].statements[0];

test('a chain of assignments groups to the right', () => {
  const { left, right } = statement('a = b = c;').expression;
  expect([left.name, right.type, right.left.name]).toEqual(['a', 'Assignment', 'b']);
});

test('an assignment in the last arm of a conditional stays in it', () => {
  const { type, falseExpression } = statement('a ? b : c = d;').expression;
  expect([type, falseExpression.type]).toEqual(['Conditional', 'Assignment']);
});

test('a variable may be named transient', () => {
  expect(statement('uint transient = 1;').variables[0].name).toBe('transient');
});

test('an unnamed `address payable` has no name', () => {
  const [free] = new SourceFile('A.sol', 'function f() returns (address payable) {}').find('FunctionDefinition');
  expect(free.returnParameters[0].name).toBe('');
});

test('a modifier may be named through its contract', () => {
  const file = new SourceFile('A.sol', 'contract A is B { function f() public B.only(1) I.B.once own { n++; } }');
  const [{ modifiers, body }] = file.find('FunctionDefinition');
  expect(modifiers.map((use) => [file.textOf(use), use.name, use.isQualified])).toEqual([
    ['B.only(1)', 'only', true],
    ['I.B.once', 'once', true],
    ['own', 'own', false],
  ]);
  expect(body.statements).toHaveLength(1);
});
