import { Command } from 'commander';
import { ownVersion } from '../project/own-package.js';
import { defineBotCommands } from './bot-commands.js';
import { defineCatalogueCommands } from './catalogue-commands.js';
import { defineFixCommand } from './fix-command.js';
import { defineVerifyCommand } from './verify-command.js';

const EXAMPLES = `
Examples:
  solfix                                  preview the fixes as a diff
  solfix --write                          make them
  solfix --write --verify                 execute and measure both versions first
  solfix verify --base main               do the same for edits made by hand
  solfix --check --since origin/main      fail CI if a changed line could be cheaper
  solfix --skip revert-data src/Vault.sol keep the revert strings, in one file
  solfix pr --dry-run                     show the pull request that the bot would open
  solfix explain cache-array-length       what a transform does, and what it saves

Exit codes: 0 done; 1 --check found fixes, or verification failed; 2 wrong usage, or a file could not be handled.`;

export function buildProgram(): Command {
  const program = new Command('solfix')
    .description('Rewrites Solidity source so that it costs less gas.')
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError('(solfix --help lists the options)')
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error: /, 'solfix: ')) })
    .addHelpText('after', EXAMPLES);
  defineFixCommand(program);
  program.version(ownVersion(), '--version', 'print the version');
  defineVerifyCommand(program);
  defineBotCommands(program);
  defineCatalogueCommands(program);
  return program;
}
