// A report claims only what was done, and says what it could not do.
import { expect, test } from '@jest/globals';
import { Sandbox, solidity } from '../sandbox.js';

const counter = (name, pragma) =>
  solidity(`contract ${name} { uint256 public n; function f() external { n++; } }`, pragma);
const UNMET = 'if (keccak256(abi.encode(key)) != bytes32(uint256(1))) revert();';

test('a fix is executed only if all its uses ran, and a changed function that always failed is named', async () => {
  const box = new Sandbox({
    'A.sol': solidity(`contract A {
    uint256 rate = 1;
    uint256 total;
    function locked(bytes32 key) external {
        if (rate == 0) revert();
        ${UNMET}
        total = rate;
    }
    function deep(bytes32 key) external {
        ${UNMET}
        open();
    }
    function untouched(bytes32 key) external pure { ${UNMET} }
    function open() public {
        if (rate == 0) revert();
        total = rate;
    }
}`),
  });
  const { verification, stderr } = await box.report(['--verify', '--ignore-gain', '--only', 'cache-storage-reads']);
  expect(verification.evidence.map(({ evidence }) => evidence)).toEqual(['compiled only', 'executed']);
  expect(verification.contracts[0].neverSucceeded).toEqual(['deep(bytes32)', 'locked(bytes32)']);
  expect(stderr).toContain('A.deep(bytes32), A.locked(bytes32) never succeeded');
});

test('the summary counts the fixes that were written uncompiled, with their files and the remedy', async () => {
  const files = {
    'foundry.toml': '[profile.default]\nsolc = "0.8.21"',
    'aux/Harness.sol': solidity('import "../src/Core.sol"; contract Harness is Core {}'),
    'src/Core.sol': counter('Core', '0.8.21'),
    'src/Loose.sol': counter('Loose'),
  };
  const { stderr } = await new Sandbox(files).solfix(['--write']);
  expect(stderr).toContain('src/Core.sol and 1 more: not checked');
  expect(stderr).toMatch(
    /^1 fix was written without being compiled, in src\/Core\.sol: solc 0\.8\.21 .*--verify.*--solc PATH/m,
  );
  const unchecked = await new Sandbox(files).solfix(['--write', '--no-verify']);
  expect(unchecked.stderr).toContain('2 fixes were written without being compiled, in src/Core.sol, src/Loose.sol');
  expect((await new Sandbox(files).solfix([])).stderr).not.toContain('without being compiled');
});

const ALL_FLAGS = ['--solc', '--optimizer-runs', '--via-ir'];

test.each([
  ['module.exports = { solidity: { compilers: [make("0.8.26")] } };', ALL_FLAGS],
  ['module.exports = { solidity: { version: "0.8.26", settings: require("./settings") } };', ALL_FLAGS.slice(1)],
  ['module.exports = { solidity: { version: "0.8.26", settings: { ...shared() } } };', ALL_FLAGS.slice(1)],
  ['module.exports = { solidity: { version: "0.8.26", settings: { optimizer: ci ? a : b } } };', ['--optimizer-runs']],
  [
    'const settings = {}; if (ci) settings.optimizer = {}; module.exports = { solidity: { version: "0.8.26", settings } };',
    ['--optimizer-runs'],
  ],
])('a configuration that must be run gives a warning and no advice from a guess: %s', async (config, flags) => {
  const box = new Sandbox({ 'hardhat.config.js': config, 'contracts/A.sol': counter('A') });
  const { warnings, advice } = await box.report([]);
  expect([warnings, advice]).toMatchObject([[{ file: 'hardhat.config.js' }], []]);
  expect(ALL_FLAGS.filter((flag) => warnings[0].message.includes(flag))).toEqual(flags);

  const told = await box.report(['--solc', '0.8.26', '--optimizer-runs', 'off']);
  expect([told.warnings, told.advice]).toMatchObject([[], [{ rule: 'optimizer-settings' }]]);
});

test('a place that needs a newer compiler is not called unsafe', async () => {
  const source = solidity('contract A { function f(uint256 a) external pure { require(a > 0, "zero"); } }', '0.6.12');
  const { skipped, stderr } = await new Sandbox({ 'A.sol': source }).report([]);
  expect(skipped).toMatchObject([{ reason: 'unsafe', cause: 'compiler-version' }]);
  expect(stderr).toMatch(/1 {2}because a newer compiler is needed.*short-revert-strings/);
  expect(stderr).not.toContain('safe');
});

test.each([
  ['foundry.toml', '[profile.default]\nsrc = "code"'],
  ['hardhat.config.js', 'module.exports = { paths: { sources: "code" } };'],
])('a source folder that %s names and that does not exist is named', async (name, text) => {
  const { status, stderr } = await new Sandbox({ [name]: text, 'src/A.sol': counter('A') }).solfix([]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('source folder "code" does not exist')]);
});

test('FOUNDRY_CONFIG takes the place of foundry.toml, with its paths still from the root', async () => {
  const box = new Sandbox({
    'foundry.toml': '',
    'config/ci.toml': '[profile.default]\nextends = "base.toml"',
    'config/base.toml': '[profile.default]\nsrc = "code"',
    'src/A.sol': counter('A'),
    'code/B.sol': counter('B'),
  });
  expect((await box.report([], { FOUNDRY_CONFIG: 'config/ci.toml' })).fixes).toMatchObject([{ file: 'code/B.sol' }]);
  const missing = await box.solfix([], { FOUNDRY_CONFIG: 'gone.toml' });
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining('FOUNDRY_CONFIG names gone.toml') });
});
