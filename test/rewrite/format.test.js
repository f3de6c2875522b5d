// A file that passed its project's formatter still passes after the fixes.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { format } from 'prettier';
import plugin from 'prettier-plugin-solidity';
import { fix } from '#src/index.js';
import { Sandbox, solidity } from '../sandbox.js';

const require = createRequire(import.meta.url);
const PATH = [fileURLToPath(new URL('../../node_modules/.bin', import.meta.url)), process.env.PATH].join(delimiter);

const SOURCE = solidity(`contract Payroll {
    bytes32 internal constant PAYMENT_TYPEHASH = keccak256(abi.encode("Payment(address recipient)", uint256(1)));
    address[] internal recipientsOfMonthlyPayments;
    mapping(address => uint256) internal amountOwedToRecipient;

    function pay(uint256 budgetForThisMonth, uint256 minimumPaymentAllowed) external returns (bytes32) {
        require(budgetForThisMonth > 0, "Payroll: no budget");
        require(budgetForThisMonth >= minimumPaymentAllowed * recipientsOfMonthlyPayments.length && minimumPaymentAllowed != 0 && msg.sender != address(0), "Payroll: the budget does not cover the minimum payments");
        for (uint256 recipientIndex = 0; recipientIndex < recipientsOfMonthlyPayments.length; recipientIndex++) {
            require(amountOwedToRecipient[recipientsOfMonthlyPayments[recipientIndex]] < budgetForThisMonth, "Payroll: over budget");
            amountOwedToRecipient[recipientsOfMonthlyPayments[recipientIndex]] += minimumPaymentAllowed;
        }
        return PAYMENT_TYPEHASH;
    }
}`);

const options = { solc: '0.8.19', cache: false, verify: false, write: true };
const pretty = (text, style) => format(text, { parser: 'slang', plugins: [plugin], compiler: '0.8.19', ...style });

test.each([
  ['.prettierrc', '{}', {}],
  ['.prettierrc.yaml', 'printWidth: 120\nsingleQuote: true\n', { printWidth: 120, singleQuote: true }],
  [
    'prettier.config.js',
    'module.exports = { overrides: [{ files: "*.sol", options: { useTabs: true, printWidth: 100 } }] };',
    { useTabs: true, printWidth: 100 },
  ],
])('prettier, configured by %s', async (name, config, style) => {
  const project = new Sandbox({ [name]: config, 'A.sol': await pretty(SOURCE, style) });
  expect((await fix({ ...options, cwd: project.root })).fixes.length).toBeGreaterThan(6);
  expect(project.read('A.sol')).toBe(await pretty(project.read('A.sol'), style));
});

async function expectForgeToAgree(source, settings, where) {
  const project = new Sandbox({ 'foundry.toml': `[profile.default]\n[fmt]\n${settings}`, 'src/A.sol': source });
  const forgeFmt = (...flags) =>
    expect(spawnSync('forge', ['fmt', ...flags], { cwd: project.root, env: project.env({ PATH }) }).status).toBe(0);
  // Under some options forge lays its own output out anew.
  forgeFmt();
  forgeFmt();
  forgeFmt('--check');
  const env = { PATH: where === 'on the path' ? PATH : '' };
  // Each shape of fix is to be laid out, whether or not it would pay here.
  const { fixes } = await project.report(['--write', '--no-verify', '--ignore-gain', '--solc', '0.8.19'], env);
  expect(fixes.length).toBeGreaterThan(6);
  const fixed = project.read('src/A.sol');
  forgeFmt();
  expect(fixed).toBe(project.read('src/A.sol'));
}

test.each([
  ['', 'not on the path'],
  ['line_length = 100\ntab_width = 2\nquote_style = "single"\n', 'not on the path'],
  ['line_length = 80\n', 'on the path'],
])('forge fmt, configured by %j and %s', (settings, where) => expectForgeToAgree(SOURCE, settings, where));

const SHAPES =
  solidity(`/// @notice Splits a pot among its members, in the order in which they joined, until nothing is left of it.
contract Pot {
    address[] internal membersInOrderOfJoining;
    uint256 internal shareOfEachMember;

    function split(uint256 amountInThePotAtTheStart, bytes memory dataForEachMember) external returns (uint256 rest) {
        require(amountInThePotAtTheStart > 0, "Pot: empty");
        if (shareOfEachMember > 5) require(amountInThePotAtTheStart > shareOfEachMember, "Pot: less than one share");
        for (uint256 i = 0; i < membersInOrderOfJoining.length; i++) {
            (uint256 paidToThisMember, uint256 keptForTheNextMember) = divide(shareOfEachMember, shareOfEachMember + dataForEachMember.length);
            rest = paidToThisMember ^ keptForTheNextMember;
        }
    }

    function divide(uint256 a, uint256 b) internal pure returns (uint256, uint256) {
        return (a / b, a % b);
    }
}`);

test.each([
  ['', 'not on the path'],
  ['single_line_statement_blocks = "multi"\n', 'not on the path'],
  ['single_line_statement_blocks = "single"\n', 'not on the path'],
  ['single_line_statement_blocks = "multi"\nline_length = 70\n', 'on the path'],
  ['wrap_comments = true\nline_length = 60\n', 'on the path'],
  ['int_types = "short"\nbracket_spacing = true\n', 'on the path'],
  ['docs_style = "block"\nstyle = "tab"\n', 'on the path'],
])('tuples and blocks, with forge fmt configured by %j and %s', (settings, where) =>
  expectForgeToAgree(SHAPES, settings, where),
);

const UNTIDY = solidity(
  'contract C {\n    uint256  public  n;\n\n    function f() external {\n        n  ++ ;\n    }\n}',
);

test.each([
  ['none', '  public  n', '++n ;'],
  ['changed', '  public  n', '++n;'],
  ['file', 'uint256 public n', '++n;'],
])('--format %s', async (mode, declaration, statement) => {
  const project = new Sandbox({ 'A.sol': UNTIDY });
  await fix({ ...options, cwd: project.root, format: mode });
  expect(project.read('A.sol')).toContain(declaration);
  expect(project.read('A.sol')).toContain(statement);
});

test('formatting keeps the grouping that ** has before 0.8', async () => {
  const body =
    'contract C {\n    uint256 n;\n\n    function f(uint256 a) external {\n        n++;\n        n = a ** 2 ** 3;\n    }\n}';
  const project = new Sandbox({ 'A.sol': solidity(body, '>=0.7.0 <0.9.0') });
  await fix({ ...options, solc: '0.7.6', cwd: project.root, format: 'file' });
  expect(project.read('A.sol')).toMatch(/\+\+n;\s+n = (a \*\* 2 \*\* 3|\(a \*\* 2\) \*\* 3);/);
});

test('real code that prettier had formatted', async () => {
  const style = { printWidth: 120 };
  const text = await pretty(readFileSync(require.resolve('solmate/src/tokens/ERC1155.sol'), 'utf8'), style);
  const project = new Sandbox({ '.prettierrc': JSON.stringify(style), 'A.sol': text.replace('>=0.8.0', '^0.8.4') });
  expect((await fix({ ...options, cwd: project.root })).fixes.length).toBeGreaterThan(8);
  expect(project.read('A.sol')).toBe(await pretty(project.read('A.sol'), style));
});

test('no code is cut where forge indents by less than the file does', async () => {
  const wide = SOURCE.replace(/^ +/gm, (indent) => indent + indent);
  const run = async (...flags) => {
    const project = new Sandbox({ 'foundry.toml': '[profile.default]\n', 'src/A.sol': wide });
    await project.report(['--write', '--no-verify', '--solc', '0.8.19', ...flags], { PATH });
    return project.read('src/A.sol').replace(/[\s{}]/g, '');
  };
  expect(await run()).toBe(await run('--format', 'none'));
});
