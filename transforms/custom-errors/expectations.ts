// Rewrites what tests expect, along with the reverts that they expect.
import { edit, refusal, reverts, semantics, tree } from '../../src/toolkit.js';
import type { Cheatcode, Edit, Mention, Program, Refusal, RevertSite } from '../../src/toolkit.js';
import type { Conversions, ErrorFor } from './declarations.js';
import { scriptUpdate } from './scripts.js';

function expectedAt({ at }: Mention, obstacle: string): Refusal {
  return refusal('test', `${at.file.cite(at)} expects this message, ${obstacle}`);
}

/** Why a message has to stay for the sake of a test, given the sites that could otherwise be converted. */
export function obstacleInTests(program: Program, message: string, sites: readonly RevertSite[]): Refusal | undefined {
  const mentions = reverts.mentionsOf(program, message);
  const opaque = mentions.find(({ cheatcode, chai, search }) => !cheatcode && !chai && !search);
  if (opaque) return expectedAt(opaque, 'in a way that solfix cannot update');
  const [first] = mentions;
  const other =
    first &&
    reverts
      .producersOf(program, message)
      .find((node) => !sites.some(({ argument }) => argument.file === node.file && tree.contains(argument, node)));
  return other && expectedAt(first, `perhaps from ${other.file.cite(other)}, which keeps it`);
}

/** The edits that make every test expect the new error, or the reason why one cannot. */
export function updatesOfTests(program: Program, message: string, conversions: Conversions): Edit[] | Refusal {
  const errors = [...conversions.values()];
  const edits: Edit[] = [];
  for (const mention of reverts.mentionsOf(program, message)) {
    const [error] = errors;
    if (!error || errors.some(({ name }) => name !== error.name)) {
      return expectedAt(mention, 'which would become errors of different names');
    }
    const update = mention.cheatcode
      ? [edit.replace(mention.cheatcode.argument, selectorAt(program, mention.cheatcode, errors))]
      : scriptUpdate(program, mention, error.name, conversions);
    if (!update) return expectedAt(mention, 'and no contract that has the new error is at hand there');
    edits.push(...update.map(edit.shared));
  }
  return edits;
}

/** The signature serves wherever the test does not import the error's contract. */
function selectorAt(program: Program, { argument: at, takesSelector }: Cheatcode, errors: readonly ErrorFor[]): string {
  const isVisible = ({ home }: ErrorFor): boolean =>
    home.type === 'ContractDefinition' && semantics.lookup(program, home.name, at)[0] === home;
  const error = errors.find(isVisible);
  if (!error || !('name' in error.home)) return `abi.encodeWithSignature("${errors[0]?.name ?? ''}()")`;
  const selector = `${error.home.name}.${error.name}.selector`;
  return takesSelector ? selector : `abi.encodeWithSelector(${selector})`;
}
