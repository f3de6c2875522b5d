// A fix must fit every way in which the project is built, not only the one in use.
import { describe, expect, test } from '@jest/globals';
import { otherPipelinesOf } from '#src/analysis/semantics/compilers.js';
import { Sandbox, solidity } from '../sandbox.js';
import { swap, verifySwaps } from '../verify/swaps.js';
import { programOf } from './read-build.js';

const VIA_IR = '[profile.default]\noptimizer = true\nvia_ir = true\n';
const hardhat3 = (solidity) => ({
  'package.json': '{ "devDependencies": { "hardhat": "^3.0.0" } }',
  'hardhat.config.ts': `export default { paths: { sources: "src" }, solidity: ${solidity} };`,
});
const IR_SETTINGS = '{ version: "0.8.39", settings: { viaIR: true, optimizer: { enabled: true } } }';

describe('the other pipelines of a file', () => {
  const SOURCES = {
    'src/Base.sol': solidity('contract Base {}'),
    'src/Heir.sol': solidity('import "./Base.sol"; contract Heir is Base {}'),
    'src/Apart.sol': solidity('contract Apart {}'),
  };
  const pipelines = async (files, name = 'src/Base.sol') => {
    const program = await programOf({ ...SOURCES, ...files });
    const file = program.files.find((it) => it.name === name);
    return otherPipelinesOf(program, file).map(({ name: from, settings }) => [from, settings.viaIR]);
  };
  const RESTRICTED = `${VIA_IR}additional_compiler_profiles = [{ name = "old", via_ir = false }]
    compilation_restrictions = [{ paths = "src/Heir.sol", via_ir = false }]`;

  test.each([
    ['profiles that only tune tests', `${VIA_IR}[profile.ci.fuzz]\nruns = 9\n[fmt]\ntab_width = 2`, []],
    ['two alike', `${VIA_IR}[profile.a]\nvia_ir = false\n[profile.b]\nvia_ir = false`, [['the profile "a"', false]]],
    ['a version that does not fit', `${VIA_IR}[profile.old]\nvia_ir = false\nsolc = "0.6.12"`, []],
    ['a profile that skips it', `${VIA_IR}[profile.a]\nvia_ir = false\nskip = ["src/*"]`, []],
    [
      'one that skips it, but not its importer',
      `${VIA_IR}[profile.a]\nvia_ir = false\nskip = ["Base"]`,
      [['the profile "a"', false]],
    ],
    ['an importer that is restricted', RESTRICTED, [['the settings of src/Heir.sol', false]]],
  ])('Foundry, %s', async (_, toml, expected) => {
    expect(await pipelines({ 'foundry.toml': toml })).toEqual(expected);
  });

  test('an additional profile does not count for a file that nothing sends there', async () => {
    expect(await pipelines({ 'foundry.toml': RESTRICTED }, 'src/Apart.sol')).toEqual([]);
  });

  test('Hardhat 3 has a production profile that nobody wrote', async () => {
    expect(await pipelines(hardhat3(IR_SETTINGS))).toEqual([['the profile "production"', false]]);
  });

  test('a switch that depends on the environment may be off, and a second tool builds too', async () => {
    const config = (viaIR) => ({
      'hardhat.config.js': `module.exports = { paths: { sources: "src" }, solidity: { version: "0.8.39", settings: { viaIR: ${viaIR} } } };`,
    });
    expect((await pipelines(config('!!process.env.IR'))).map(([, viaIR]) => viaIR)).toEqual([false]);
    const both = { ...config('false'), 'foundry.toml': `${VIA_IR}solc = "0.8.39"` };
    expect(await pipelines(both)).toEqual([['the Hardhat build', false]]);
  });
});

const CROWDED = solidity(`contract Pool {
    address[] holders;
    mapping(uint256 => uint256) owed;
    uint256 rate;
    function accrue(uint256 a, uint256 b, uint256 c, uint256 d, uint256 e, uint256 f, uint256 g, uint256 h) external {
        (uint256 low, uint256 high) = (a ^ b ^ c, d ^ e ^ f);
        for (uint256 i; i < holders.length; ++i) owed[i] = (a ^ rate) | low | high | g | h;
    }
}`);

test.each([
  ['Foundry’s second profile', { 'foundry.toml': `${VIA_IR}[profile.fast]\nvia_ir = false` }],
  [
    'Hardhat’s default profile',
    hardhat3(`{ profiles: { default: { version: "0.8.39" }, production: ${IR_SETTINGS} } }`),
  ],
])('a preview keeps to the stack of %s', async (_, config) => {
  const args = ['--only', 'cache-array-length'];
  const alone = await new Sandbox({ 'foundry.toml': VIA_IR, 'src/Pool.sol': CROWDED }).report(args);
  expect(alone.fixes).toHaveLength(1);
  const { fixes, skipped } = await new Sandbox({ ...config, 'src/Pool.sol': CROWDED }).report(args);
  expect([fixes, skipped]).toMatchObject([[], [{ message: expect.stringContaining('stack') }]]);
});

describe('the compile check', () => {
  const names = Array.from({ length: 16 }, (_, index) => `v${index}`);
  const tooDeep = `${names.map((name) => `uint256 ${name} = a;`).join(' ')} r += ${names.join(' + ')};`;
  const contract = (name, body = 'r += a;') =>
    solidity(`contract ${name} { function f(uint256 a) public pure returns (uint256 r) { r = a + 1; ${body} } }`);
  const PROFILES = { 'foundry.toml': `${VIA_IR}[profile.fast]\nvia_ir = false` };
  const swaps = [swap('deep', 'r += a;', tooDeep), swap('sound', 'a + 1', '1 + a')];

  test('drops a fix that breaks only another profile, and names that profile', async () => {
    const { made, dropped, verification } = await verifySwaps({ ...PROFILES, 'src/A.sol': contract('A') }, swaps);
    expect(made).toEqual(['sound']);
    expect(dropped.deep).toContain('with the profile "fast": stack too deep');
    expect(verification.compilers).toMatchObject([{ viaIR: true }, { viaIR: false, profile: 'the profile "fast"' }]);
  });

  test('asks nothing of a profile that did not build the file before', async () => {
    const files = { ...PROFILES, 'src/A.sol': contract('A', tooDeep), 'src/B.sol': contract('B', '') };
    const { made, verification } = await verifySwaps(files, swaps);
    expect(made).toEqual(['sound', 'sound']);
    expect(verification.unchecked).toEqual([]);
    expect(verification.compilers.map((use) => use.files)).toEqual([['src/A.sol', 'src/B.sol'], ['src/B.sol']]);
  });

  test('goes straight to the function that solc names, without one trial', async () => {
    const others = Array.from({ length: 12 }, (_, index) => [`B${index}.sol`, contract(`B${index}`, '')]);
    const { made, rewrites } = await verifySwaps({ 'A.sol': contract('A'), ...Object.fromEntries(others) }, swaps);
    expect([made, rewrites]).toEqual([Array(13).fill('sound'), 2]);
  });

  test('solfix verify fails on a hand edit that breaks another profile', async () => {
    const box = new Sandbox({ ...PROFILES, 'src/A.sol': contract('A', 'r += 16 * a;') }).commit();
    const { status, verification } = await box.write({ 'src/A.sol': contract('A', tooDeep) }).report(['verify']);
    expect([status, verification.failures]).toMatchObject([
      1,
      [{ message: 'with the profile "fast": stack too deep' }],
    ]);
  });
});
