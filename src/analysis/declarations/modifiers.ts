// The part of a modifier that runs before the function, and how often the compiler pastes it in.
import type { ModifierDefinition, Node, Statement, VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, findAll, isLocal, ofType, subtree } from '../../syntax/walk.js';
import { versionsOf } from '../semantics/compilers.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { mayAssign } from '../effects/effects.js';
import { canComplete } from '../flow/paths.js';
import { mostDerivedContractsOf, implementationIn, lineageOf } from '../semantics/inheritance.js';
import { mutabilityOf, type Mutability } from '../effects/mutability.js';
import type { Program } from '../program/program.js';
import { referentsOf } from '../semantics/references.js';
import { lookup, visibilityOf } from '../semantics/scopes.js';
import { reachedByName, identifiersIn } from '../semantics/identifiers.js';

/** What a function needs in order to stand in for some statements. */
export interface Checks {
  readonly parameters: readonly VariableDeclaration[];
  readonly mutability: Mutability;
}

/** How many copies of a modifier each contract that ships has in its runtime code, for those that have any. */
export function usesOfModifier(program: Program, modifier: ModifierDefinition): number[] {
  const contract = contractOf(modifier);
  return (contract ? mostDerivedContractsOf(program, contract) : [])
    .map((derived) => {
      const { contracts } = lineageOf(program, derived);
      if (implementationIn(program, contracts, modifier) !== modifier) return 0;
      const functions = contracts.flatMap(({ members }) => ofType(members, 'FunctionDefinition'));
      const entries = functions.filter(
        (member) =>
          member.kind !== 'constructor' &&
          (derived.kind !== 'contract' || ['public', 'external'].includes(visibilityOf(member))),
      );
      return ofType(reachedByName(program, derived, entries), 'FunctionDefinition')
        .filter((member) => functions.includes(member))
        .flatMap(({ modifiers }) => modifiers.filter(({ name }) => name === modifier.name)).length;
    })
    .filter((count) => count > 0);
}

/** What it takes to run the first statements of a modifier in a function of their own, or why they have to stay. */
export function checksOf(
  program: Program,
  modifier: ModifierDefinition,
  checks: readonly Statement[],
): Checks | Refusal {
  const rest = modifier.body?.statements.slice(checks.length) ?? [];
  const at = (node: Node): string => node.file.cite(node);
  const [exit] = checks.flatMap((statement) => findAll(statement, 'ReturnStatement'));
  if (exit)
    return refusal(
      'unsupported',
      `the \`return\` at ${at(exit)} skips the function, which it could not do from a call`,
      exit,
    );
  // The compiler sees that the function is dead code, but not through a call.
  const fatal = checks.find((statement) => !canComplete(program, statement));
  if (fatal) return refusal('unsupported', `it always reverts (${at(fatal)}), so the function never runs`, fatal);

  const [used, usedLater] = [localsUsedIn(program, checks), localsUsedIn(program, rest)];
  const declared = checks.flatMap((statement) => findAll(statement, 'VariableDeclaration'));
  const kept = declared.find((variable) => usedLater.has(variable));
  if (kept) return refusal('unsupported', `\`${kept.name}\` (${at(kept)}) lives across \`_\``, kept);
  const parameters = modifier.parameters.filter((parameter) => used.has(parameter));
  const changed = parameters.find((parameter) => usedLater.has(parameter) && mayAssign(program, checks, parameter));
  if (changed) return refusal('write', `\`${changed.name}\` is assigned before \`_\`, and used after it`, changed);
  const hiding = parameters.find(({ name }) => lookup(program, name, modifier).length > 0);
  if (hiding)
    return refusal(
      'compile',
      `\`${hiding.name}\` hides another name, which the compiler would warn about once more`,
      hiding,
    );
  const isOld = !versionsOf(program, modifier.file).allFrom('0.5.0');
  if (
    isOld &&
    (used.size > parameters.length || checks.some((statement) => identifiersIn(statement).has('assembly')))
  ) {
    return refusal(
      'compiler-version',
      'before 0.5.0 the locals and the stack of a modifier are shared with its function',
    );
  }
  if (!versionsOf(program, modifier.file).allFrom('0.4.17'))
    return refusal('compiler-version', 'it needs `view`, which came with 0.4.17');

  const mutability = mutabilityOf(program, checks);
  const unknown = mutability ? undefined : checks.find((statement) => !mutabilityOf(program, [statement]));
  return mutability
    ? { parameters, mutability }
    : refusal(
        'unresolved',
        `${quote(unknown ?? modifier)} is not resolved, so it is not known whether it is \`view\``,
        unknown,
      );
}

function localsUsedIn(program: Program, code: readonly Node[]): Set<VariableDeclaration> {
  const references = ofType(
    code.flatMap((node) => subtree(node)),
    'Identifier',
    'AssemblyIdentifier',
  );
  const declarations = references.flatMap((name) => referentsOf(program, name).map(({ declaration }) => declaration));
  return new Set(ofType(declarations, 'VariableDeclaration').filter(isLocal));
}
