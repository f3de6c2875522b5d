// What is laid out without prettier is laid out as prettier does it.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { formatFragment } from '#src/rewrite/format/fragments.js';
import { simpleLinesOf } from '#src/rewrite/format/simple.js';
import { unitsAt } from '#src/rewrite/format/units.js';
import { SourceFile } from '#src/syntax/source-file.js';

const OPERATORS = '|| && == != < >= | ^ & << + - * / % **'.split(' ');
const PAIRS = OPERATORS.flatMap((first) => OPERATORS.map((second) => `x = a${first}b ${second} c;`));

const TOUR = `contract C {
  error  Bad( uint256 a,address );
  uint256  private constant A=1 days;
  uint256 constant private B = 1e3;
  L.S [2] [] public override list;
  function f() public {
    ${PAIRS.join('\n')}
    (uint a,,L.S memory b)=g ( 1,true );
    (,a,)=g();
    (uint only) = g();
    address  payable to=payable(a);
    x=new uint[](2);
    x = [1, 2];
    x = - -a + ~b - c--;
    x = d[1 :][: a+1][a:b];
    x = a?b:c;
    x = (a) ? b : c;
    x = a ? b : c ? d : e;
    g({a: 1});
    g{value: 1}();
    g("a b");
    g('a b');
    g("it's", "\\n", unicode"é");
    g("a" "b");
    g(hex"41");
    delete  m [a];
    emit L.Seen (type(uint8) .max);
    if(!a)revert Bad( 1 );
    if (a) return ;
    while(a>0) a--;
    for(uint i;i<n;){
    }
    for(;i<n;++i){
    }
    for(;;){
    }
    if (firstCondition(1) && second[account] != 0 && (third || fourth)) {
    }
    if (firstCondition(1) || !second.holds(account)) {
    }
    if (isKnown(account, amount, deadline)) {
    }
    return(a,b);
  }
}`;
const GOVERNOR = new URL('../../node_modules/openzeppelin-4/governance/Governor.sol', import.meta.url);

test.each([
  ['a tour of the grammar', TOUR, 52, {}],
  ['the tour, in narrow lines', TOUR, 40, { singleQuote: true, useTabs: true }],
  [
    'the tour, with experimental options',
    TOUR,
    40,
    { experimentalTernaries: true, experimentalOperatorPosition: 'start' },
  ],
  ['real code', readFileSync(GOVERNOR, 'utf8'), 80, {}],
])('%s', async (_, source, width, style) => {
  const file = new SourceFile('A.sol', source);
  const pairs = unitsAt(file, [file.unit]).flatMap((unit) => {
    const text = file.textOf(unit);
    const lines = simpleLinesOf(unit, text, { ...style, tabWidth: 4 }, width);
    return lines ? { unit, text, lines } : [];
  });
  const byPrettier = pairs.map(async ({ unit: { isMember, isHeader }, text }) => {
    const depth = isMember ? 1 : 2;
    const options = { ...style, tabWidth: 4, printWidth: width + 4 * depth };
    const result = await formatFragment(isHeader ? `${text}\na;\n}` : text, { isMember, options, compiler: '0.8.30' });
    const lines = result.split('\n').slice(0, isHeader ? -2 : undefined);
    return lines.map((line) => line.slice(depth * (style.useTabs ? 1 : 4)));
  });
  expect(pairs.map(({ lines }) => lines)).toEqual(await Promise.all(byPrettier));
  expect(pairs.length).toBeGreaterThan(90);
});
