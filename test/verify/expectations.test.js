// What custom-errors does about a test that mentions a message. projects.test.js runs such tests for real.
import { describe, expect, test } from '@jest/globals';
import { fix } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';

const VAULT = solidity(`contract Vault {
    function run(uint256 a) external pure {
        require(a != 1, "Vault: can't run");
    }
}`);

/** The test's new text, or why the message stays. */
async function outcome(files, name) {
  const { root } = new Sandbox(files);
  const { fixes, skipped, changes, errors } = await fix({ cwd: root, only: ['custom-errors'], cache: false });
  expect(errors).toEqual([]);
  if (fixes.length > 0) return changes.find(({ file }) => file === name)?.after ?? 'converted, with no test changed';
  expect(changes).toEqual([]);
  return `left: ${skipped[0].message}`;
}

describe('Foundry', () => {
  const VM = 'interface Vm { function expectRevert(bytes calldata) external; function expectRevert(bytes4) external; }';
  const MESSAGE = `"Vault: can't run"`;
  const run = (code, above = VM, more = {}) => {
    const text = solidity(
      `import {Vault} from "src/Vault.sol";\n${above}\ncontract T { Vm vm; Vault vault; function t() public {\n${code}\n} }`,
    );
    return outcome({ 'foundry.toml': '', 'src/Vault.sol': VAULT, 'test/T.t.sol': text, ...more }, 'test/T.t.sol');
  };

  test.each([
    `"Vault: " "can't run"`,
    `'Vault: can\\'t run'`,
    `hex"${Buffer.from("Vault: can't run").toString('hex')}"`,
    `bytes(string(${MESSAGE}))`,
    `abi.encodeWithSelector(0x08c379a0, ${MESSAGE})`,
    'bytes(EXPECTED)',
  ])('expectRevert(%s) gets the selector', async (spelling) => {
    const text = await run(`vm.expectRevert(${spelling});`, `${VM} string constant EXPECTED = ${MESSAGE};`);
    expect(text).toMatch(/vm\.expectRevert\(Vault\.\w+\.selector\);/);
  });

  test('a Vm that takes only bytes gets bytes, and a forge-std that is not installed gets the selector', async () => {
    const call = `vm.expectRevert(${MESSAGE});`;
    const plain = 'interface Vm { function expectRevert(bytes calldata) external; }';
    expect(await run(call, plain)).toMatch(/expectRevert\(abi\.encodeWithSelector\(Vault\.\w+\.selector\)\)/);
    expect(await run(call, 'import {Vm} from "forge-std/Vm.sol";')).toMatch(/expectRevert\(Vault\.\w+\.selector\)/);
  });

  test.each([
    ['a local', `bytes memory data = ${MESSAGE}; vm.expectRevert(data);`],
    ['a concatenation', `vm.expectRevert(bytes(string.concat("Vault: ", "can't run")));`],
    ['another error’s argument', `vm.expectRevert(abi.encodeWithSignature("Failed(string)", ${MESSAGE}));`],
    ['a catch clause', 'try vault.run(1) {} catch Error(string memory) {}'],
    [
      'a helper of the same name',
      `Check.expectRevert(${MESSAGE});`,
      `${VM} library Check { function expectRevert(string memory) internal {} }`,
    ],
    [
      'a contract of the test’s own',
      `vm.expectRevert(${MESSAGE});`,
      'contract Vm { function expectRevert(bytes memory) public {} }',
    ],
  ])('a message stays for the sake of %s, which is named', async (_, code, above = VM) => {
    expect(await run(code, above)).toMatch(/^left: .*test\/T\.t\.sol:7/);
  });

  test.each([
    ['a mock', 'test/Mock.sol', `revert(${MESSAGE});`],
    ['a dependency, in two pieces', 'lib/dep/Mock.sol', `revert("Vault: " "can't run");`],
    ['a dependency’s assembly', 'lib/dep/Mock.sol', `assembly { mstore(68, ${MESSAGE}) revert(0, 100) }`],
  ])('a message that %s raises too stays', async (_, path, code) => {
    const mock = { [path]: solidity(`contract Mock { function f() public pure { ${code} } }`) };
    const result = await run(`vm.expectRevert(${MESSAGE});`, `${VM} import "${path}";`, mock);
    expect(result).toBe(`left: test/T.t.sol:7 expects this message, perhaps from ${path}:4, which keeps it`);
  });

  test('a test that solfix may not edit keeps its message', async () => {
    const config = { 'solfix.config.json': '{ "exclude": ["test"] }' };
    expect(await run(`vm.expectRevert(${MESSAGE});`, VM, config)).toMatch(/^left: .*test\/T\.t\.sol/);
  });
});

describe('chai', () => {
  const EXPECT = `await expect(call).to.be.revertedWith("Vault: can't run");`;
  const TOOLBOX = 'require("@nomicfoundation/hardhat-toolbox"); module.exports = { solidity: "0.8.19" };';
  const run = (head, code, more = {}, name = 'test/vault.js') => {
    const files = { 'hardhat.config.js': TOOLBOX, 'contracts/Vault.sol': VAULT, ...more };
    return outcome({ ...files, [name]: `${head}\nit('runs', async () => {\n${code}\n});\n` }, name);
  };
  const HARDHAT_3 = {
    'hardhat.config.js': `import toolbox from "@nomicfoundation/hardhat-toolbox-mocha-ethers";
      export default { plugins: [toolbox], solidity: "0.8.28" };`,
  };

  test.each([
    ['the global', '', {}, 'test/vault.js', 'ethers.getContractAt("Vault", ethers.ZeroAddress)'],
    ['hre', 'import hre from "hardhat";', {}, 'test/vault.ts', 'hre.ethers.getContractAt("Vault", hre.ethers.Zero'],
    [
      'Hardhat 3',
      'const { ethers } = await network.connect();',
      HARDHAT_3,
      'test/vault.ts',
      'await ethers.getContractAt(',
    ],
    [
      'ethers 5',
      '',
      { 'package.json': '{ "devDependencies": { "ethers": "^5.7.2" } }' },
      'test/vault.js',
      'AddressZero',
    ],
  ])('with no contract at hand, the ABI comes from %s', async (_, head, more, name, code) => {
    expect(await run(head, EXPECT, more, name)).toContain(code);
  });

  test('an instance that a fixture in another file made is used, unless some file has another of that name', async () => {
    const code = `const { vault } = await loadFixture(deploy); ${EXPECT.replace('call', 'vault.run(1)')}`;
    const fixture = {
      'test/deploy.js':
        'async () => { const vault = await proxy().then((at) => ethers.getContractAt("Vault", at)); return { vault }; }',
    };
    expect(await run('', code, fixture)).toContain('revertedWithCustomError(vault, ');
    const other = { ...fixture, 'test/other.js': 'async () => ({ vault: await somehow() })' };
    expect(await run('', code, other)).toContain('revertedWithCustomError(await ethers.getContractAt(');
  });

  test('an instance whose ABI lacks the error is not used', async () => {
    const more = { 'contracts/IVault.sol': solidity('interface IVault { function run(uint256) external; }') };
    const code = (name) => `const v = await ethers.getContractAt("${name}", at); ${EXPECT.replace('call', 'v.run(1)')}`;
    expect(await run('', code('Vault'), more)).toContain('revertedWithCustomError(v, ');
    expect(await run('', code('IVault'), more)).toContain('revertedWithCustomError(await ethers.getContractAt("Vault"');
  });

  test.each([
    ['the plain ethers package', 'const { ethers } = require("ethers");', EXPECT, {}, 'test/vault.js:3'],
    ['Hardhat 3, which has no global', '', EXPECT, HARDHAT_3, 'test/vault.js:3'],
    ['a project without the matcher', '', EXPECT, { 'hardhat.config.js': 'module.exports = {};' }, 'test/vault.js:3'],
    ['a template', '', "await expect(call).to.be.revertedWith(`${name}: can't run`);", {}, 'test/vault.js:3'],
    ['a sum', '', `await expect(call).to.be.revertedWith("Vault: " + "can't run");`, {}, 'test/vault.js:3'],
    ['a search of the error', '', `expect(error.message).to.include("can't");`, {}, 'test/vault.js:3'],
    ['Truffle’s helper', '', `await expectRevert(vault.run(1), "can't");`, {}, 'test/vault.js:3'],
    [
      'Waffle’s matchers, loaded by another test',
      '',
      'await expect(call).to.be.revertedWith("run");',
      { 'test/setup.js': 'require("chai").use(require("ethereum-waffle").solidity);' },
      'test/vault.js:3',
    ],
    [
      'a table in JSON',
      'const errors = require("../data/errors.json");',
      'await expect(call).to.be.revertedWith(errors.run);',
      { 'data/errors.json': `{\n"run": "Vault: can't run" }` },
      'data/errors.json:2',
    ],
    [
      'a table outside the tests',
      '',
      '',
      { 'sdk/errors.ts': `export const RUN = 'Vault: can\\'t run';` },
      'sdk/errors.ts:1',
    ],
    [
      'a helper outside the tests',
      '',
      '',
      { 'shared/x.js': `const f = (c) => c.rejectedWith("can't");` },
      'shared/x.js:1',
    ],
  ])('a message stays for the sake of %s, which is named', async (_, head, code, more, place) => {
    expect(await run(head, code, more)).toContain(`left: ${place} expects this message`);
  });

  test('Hardhat’s matcher compares whole messages, so that a part of one is another message', async () => {
    expect(await run('', 'await expect(call).to.be.revertedWith("run");')).toBe('converted, with no test changed');
  });

  test('a test that prettier had formatted still is, with its line ends', async () => {
    const lines = (...body) => ['it("runs", async () => {', ...body, '})', ''].join('\r\n');
    const deploy = '  const vault = await ethers.deployContract("Vault")';
    const files = {
      'hardhat.config.js': TOOLBOX,
      'package.json': '{ "prettier": { "semi": false }, "devDependencies": { "prettier": "^2.8.0" } }',
      'contracts/Vault.sol': VAULT.replace("can't run", 'closed for the season'),
      'test/vault.js': lines(deploy, '  await expect(vault.run(1)).to.be.revertedWith("Vault: closed for the season")'),
    };
    expect(await outcome(files, 'test/vault.js')).toBe(
      lines(
        deploy,
        '  await expect(vault.run(1)).to.be.revertedWithCustomError(',
        '    vault,',
        '    "ClosedForSeason"',
        '  )',
      ),
    );
  });
});
