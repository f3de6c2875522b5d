// Measures common gas tips that solfix does not follow: `node bench/not-followed.js`. Rewrites the table of figures in
// docs/not-followed.md. In a sample, «a¦b» stands for `a` as the code is usually written and `b` as the tip has it.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { table } from '#src/report/catalogue.js';
import { gasOf } from './gas-meter.js';

const PAGE = new URL('../docs/not-followed.md', import.meta.url);
const NEWEST = createRequire(import.meta.url)('solc/package.json').version;
const COMPILERS = [
  { label: '0.8.19', version: '0.8.19' },
  { label: `${NEWEST}, no optimizer`, version: NEWEST, optimizer: false },
  { label: NEWEST, version: NEWEST },
  { label: `${NEWEST}, via-IR`, version: NEWEST, viaIR: true },
].map((compiler) => ({ optimizer: true, runs: 200, viaIR: false, ...compiler }));

const TIPS = {
  '`external` for `public`': `
    function run(uint256 n) «public¦external» pure returns (uint256) { return n ^ 1; }`,
  '`delete x` for `x = 0`': `
    uint256 x = 1;
    function run(uint256) external { «x = 0¦delete x»; }`,
  '`1e18` for `10 ** 18`': `
    function run(uint256 n) external pure returns (uint256) { return n * «10 ** 18¦1e18»; }`,
  '`type(uint256).max` for `2 ** 256 - 1`': `
    function run(uint256 n) external pure returns (bool) { return n == «2 ** 256 - 1¦type(uint256).max»; }`,
  'A named return variable': `
    function run(uint256 n) external pure returns (uint256« ¦ result») { «return¦result =» n ^ 1; }`,
  'Declare a local before the loop, x10': `
    function run(uint256 n) external pure returns (uint256 sum) {
      «¦uint256 twice;»
      for (uint256 i; i < n; ++i) { «uint256 ¦»twice = i << 1; sum ^= twice; sum |= twice; }
    }`,
  '`uint8` for a loop counter, x10': `
    function run(uint256 n) external pure returns (uint256 sum) { for («uint256¦uint8» i; i < n; ++i) sum ^= i; }`,
  '`i != n` for `i < n`, x10': `
    function run(uint256 n) external pure returns (uint256 sum) { for (uint256 i; i «<¦!=» n; ++i) sum ^= i; }`,
  'An unchecked `inc(i)` function, x10': `
    function inc(uint256 i) private pure returns (uint256) { unchecked { return i + 1; } }
    function run(uint256 n) external pure returns (uint256 sum) { for (uint256 i; i < n; «++i¦i = inc(i)») sum ^= i; }`,
  '`m[k] = m[k] + x` for `m[k] += x`': `
    mapping(address => uint256) m;
    function run(uint256 x) external { m[msg.sender] «+=¦= m[msg.sender] +» x; }`,
  'Keep `msg.sender` in a local': `
    mapping(address => uint256) m;
    event Set(address indexed account);
    function run(uint256 x) external { «¦address sender = msg.sender;» m[«msg.¦»sender] = x; emit Set(«msg.¦»sender); }`,
  'Index every field of an event': `
    event Paid(address indexed to, uint256 «¦indexed »amount, uint256 «¦indexed »fee);
    function run(uint256 n) external { emit Paid(msg.sender, n, n); }`,
  '`do … while` for `for`, x10': `
    function run(uint256 n) external pure returns (uint256 sum) {
      «for (uint256 i; i < n; ++i) sum ^= i;¦uint256 i; do { sum ^= i; ++i; } while (i < n);»
    }`,
  '`selfbalance()` in assembly': `
    function run(uint256) external view returns (uint256 held) {
      «held = address(this).balance;¦assembly { held := selfbalance() }»
    }`,
  'A zero check in assembly': `
    error Zero();
    function run(uint256 n) external pure {
      «if (n == 0) revert Zero();¦assembly { if iszero(n) { mstore(0, 0xf4560403) revert(28, 4) } }»
    }`,
  '`sstore` in assembly': `
    uint256 x;
    function run(uint256 n) external { «x = n;¦assembly { sstore(x.slot, n) }» }`,
  '`keccak256` in assembly': `
    function run(uint256 n) external pure returns (bytes32 hash) {
      «hash = keccak256(abi.encode(n, n));¦assembly { mstore(0, n) mstore(32, n) hash := keccak256(0, 64) }»
    }`,
  '`uint256` for a stored `bool`': `
    «bool¦uint256» paused;
    function run(uint256) external { paused = «true¦1»; }`,
};

const signed = (gas) => (gas > 0 ? '+' : '') + gas.toLocaleString('en');

async function changeWith(tip, compiler) {
  const sample = { id: 'not-followed', shape: tip, signature: 'run', values: [10], isNewest: (v) => v === NEWEST };
  const gasWith = (side) =>
    gasOf(`pragma solidity ^0.8.4; contract Sample {${TIPS[tip].replace(/«(.*?)¦(.*?)»/g, side)}}`, sample, compiler);
  const [usual, advised] = [await gasWith('$1'), await gasWith('$2')];
  return `${signed(advised.call - usual.call)} / ${signed(advised.deployment - usual.deployment)}`;
}

const rows = [['Tip', ...COMPILERS.map(({ label }) => label)]];
for (const tip of Object.keys(TIPS)) {
  const row = [tip];
  for (const compiler of COMPILERS) row.push(await changeWith(tip, compiler));
  rows.push(row);
}
console.log(table(rows));
writeFileSync(PAGE, readFileSync(PAGE, 'utf8').replace(/^\| Tip .*\n(\|.*\n)+/m, `${table(rows)}\n`));
