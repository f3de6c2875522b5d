import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { verify } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';

const LIMITS = solidity('library Limits { function isHigh(uint8 a) internal pure returns (bool) { return a >= 10; } }');
const VAULT = solidity(`import "./Limits.sol";
contract Vault {
    uint256 public total;
    uint256 fee = 3;
    function add(uint8 amount) external {
        require(Limits.isHigh(amount), "too low");
        total += amount + fee;
    }
}`);
const repository = () => new Sandbox({ 'foundry.toml': '', 'src/Vault.sol': VAULT, 'src/Limits.sol': LIMITS }).commit();

test('a sound edit passes, with its gas and its changed revert data', async () => {
  const box = repository();
  expect(await box.solfix(['verify'])).toMatchObject({ status: 0, stdout: 'No Solidity source differs from HEAD.\n' });
  const edited = VAULT.replace('require(Limits.isHigh(amount), "too low")', 'if (!Limits.isHigh(amount)) revert Low()');
  box.write({ 'src/Vault.sol': `${edited}error Low();\n` }).git('commit', '-am', 'edit');
  const { status, stdout, stderr } = await box.solfix(['verify', '--base', 'HEAD~1', '--report', 'markdown']);
  expect(stdout).toMatch(/^## solfix: no difference found\n[^]*\| `Vault` \| `add\(uint8\)`, reverting \|/);
  expect(stderr).toMatch(/add\(uint8\), reverting .* -\d+/);
  expect(stderr).toMatch(/too low.* -> Low/);
  expect(stderr).toContain('no difference');
  expect(status).toBe(0);
  expect((await box.solfix(['verify', '--base', 'HEAD~1', '--skip', 'revert-data'])).status).toBe(1);
});

test('a wrong edit to an imported file is a difference, even if the file moved', async () => {
  const box = repository();
  rmSync(join(box.root, 'src/Limits.sol'));
  box.write({
    'src/lib/Bounds.sol': LIMITS.replace('>=', '>'),
    'src/Vault.sol': VAULT.replace('./Limits', './lib/Bounds'),
  });
  const { status, verification } = await box.report(['verify']);
  expect(verification.differences).toMatchObject([{ file: 'src/Vault.sol', contract: 'Vault' }]);
  expect(verification.differences[0].steps.at(-1)).toContain('add(10)');
  expect(status).toBe(1);
});

test('a build that now fails is exit 1, and one that failed before is exit 2', async () => {
  const box = repository().write({ 'src/Vault.sol': VAULT.replace('+ fee', '+ fees') });
  const broken = await box.solfix(['verify']);
  expect([broken.status, broken.stdout]).toEqual([
    1,
    expect.stringContaining('src/Vault.sol:10:27: Undeclared identifier'),
  ]);
  box.git('commit', '-am', 'break');
  const mended = await box.write({ 'src/Vault.sol': VAULT }).solfix(['verify']);
  expect([mended.status, mended.stdout]).toEqual([2, expect.stringContaining('the original does not compile')]);
});

test('a new storage layout is a difference unless it is declared, and a failing test command is exit 1', async () => {
  const base = (kind) => ({ 'Base.sol': solidity(`abstract contract Base { uint256 ${kind} fee = 3; }`) });
  const box = new Sandbox(base('internal')).commit().write(base('constant'));
  const run = (options) => verify({ cwd: box.root, cache: false, offline: true, ...options });
  const { passed, verification } = await run();
  expect(passed).toBe(false);
  expect(verification.differences.at(-1).message).toMatch(
    /fee left storage; if that is meant, pass --enable storage-layout/,
  );
  expect((await run({ enable: ['storage-layout'] })).passed).toBe(true);
  const tested = await box.report(['verify', '--enable', 'storage-layout', '--test-command', 'false']);
  expect(tested).toMatchObject({ status: 1, verification: { differences: [], tests: { outcome: 'failed' } } });
});

test('an unknown ref, or no repository, is wrong usage', async () => {
  const unknown = await repository().solfix(['verify', '--base', 'nowhere']);
  expect([unknown.status, unknown.stderr]).toEqual([2, expect.stringContaining('git knows no commit "nowhere"')]);
  const outside = await new Sandbox({ 'Limits.sol': LIMITS }).solfix(['verify']);
  expect([outside.status, outside.stderr]).toEqual([2, expect.stringContaining('not a git repository')]);
});
