// Decides for the whole project at once, since one message gives one error across files.
import { edit, isRefusal, oncePerProgram, quote, refusal, reverts, semantics, tree } from '../../src/toolkit.js';
import type { Edit, FixOptions, Program, Refusal, RevertSite } from '../../src/toolkit.js';
import { Declarations, type Conversions, type ErrorFor } from './declarations.js';
import { editsFor } from './edits.js';
import { obstacleInTests, updatesOfTests } from './expectations.js';

export interface Conversion {
  readonly error: ErrorFor;
  /** Updates of tests. If there are any, the sites of the message are converted together or not at all. */
  readonly updates: readonly Edit[];
  readonly bundle: FixOptions['bundle'];
}

const NO_NAME = refusal('name', 'the message gives no name for an error');

/** For each site in a target file, its conversion or the reason for leaving it. */
export const planOf = oncePerProgram((program) => {
  const plan = new Map<RevertSite, Conversion | Refusal>();
  const byMessage = new Map<string, RevertSite[]>();
  const targets = semantics
    .filesWith(program, ['require (', 'revert ('])
    .filter((file) => program.sourceOf(file).isTarget);
  for (const site of targets.flatMap((file) => reverts.revertSitesIn(program, file))) {
    const obstacle = obstacleTo(program, site);
    if (obstacle) plan.set(site, obstacle);
    else if (!byMessage.get(site.message ?? '')?.push(site)) byMessage.set(site.message ?? '', [site]);
  }

  const depth = ({ call }: RevertSite): number => {
    const contract = tree.contractOf(call);
    return contract ? semantics.lineageOf(program, contract).contracts.length : 0;
  };
  const groups = [...byMessage].map(([message, sites]) => ({
    message,
    sites: sites.toSorted((a, b) => depth(a) - depth(b)),
  }));
  const declarations = new Declarations(program);
  // A base has the first pick of names.
  for (const { message, sites } of groups.sort(
    (a, b) => depth(a.sites[0] as RevertSite) - depth(b.sites[0] as RevertSite),
  )) {
    const followers = followersOf(program, message).sort((a, b) => depth(a) - depth(b));
    const obstacle = obstacleInTests(program, message, [...sites, ...followers]);
    const errors = new Map<RevertSite, ErrorFor>();
    for (const site of obstacle ? [] : [...sites, ...followers]) {
      const error = declarations.errorFor(site, message);
      if (error) errors.set(site, error);
    }
    const tests = obstacle ?? (errors.size > 0 ? updatesOfTests(program, message, errors) : []);
    const updates = isRefusal(tests) ? tests : (withFollowers(program, tests, followers, errors) ?? NO_NAME);
    for (const site of sites) {
      const error = errors.get(site);
      if (isRefusal(updates)) plan.set(site, updates);
      else if (!error) plan.set(site, NO_NAME);
      else
        plan.set(site, {
          error,
          updates,
          bundle: updates.length > 0 ? { key: message, size: sites.length } : undefined,
        });
    }
  }
  return plan;
});

/** The sites in the tests' own contracts that raise an expected message too. They must change along with the others. */
function followersOf(program: Program, message: string): RevertSite[] {
  const producers = reverts.mentionsOf(program, message).length > 0 ? reverts.producersOf(program, message) : [];
  return [...new Set(producers.map(({ file }) => file))]
    .filter((file) => program.sourceOf(file).followsFixes && !program.sourceOf(file).isTarget)
    .flatMap((file) => reverts.revertSitesIn(program, file))
    .filter((site) => site.message === message && !obstacleTo(program, site));
}

function withFollowers(
  program: Program,
  edits: readonly Edit[],
  followers: readonly RevertSite[],
  errors: Conversions,
): Edit[] | undefined {
  const all = [...edits];
  for (const site of followers) {
    const error = errors.get(site);
    if (!error) return undefined;
    all.push(...editsFor(program, site, error).map(edit.shared));
  }
  return all;
}

function obstacleTo(program: Program, { call, condition, argument, message }: RevertSite): Refusal | undefined {
  const access = semantics.availability(program, call.file, '0.8.4');
  if (!access.isAvailable) return access.refusal;
  if (message === undefined) return refusal('unsupported', `the message ${quote(argument)} is computed`);
  if (message.trim() === '') return refusal('name', 'the message is empty');
  if (/[^\x20-\x7e]/.test(message)) return refusal('name', 'the message is not plain ASCII, so it gives no name');

  const statement = call.parent;
  const isInHeader = statement?.parent?.type === 'ForStatement' && statement.parent.init === statement;
  if (statement?.type !== 'ExpressionStatement' || isInHeader)
    return refusal('unsupported', 'the call is not a statement of its own');
  const isFollowed = statement.parent?.type === 'Block' && statement.parent.statements.at(-1) !== statement;
  if (condition && tree.unwrap(condition).type === 'BooleanLiteral' && isFollowed)
    return refusal('compile', 'the condition is a literal');

  const [callable, contract] = [tree.callableOf(call), tree.contractOf(call)];
  const gap = contract ? semantics.gapInFamily(program, contract) : semantics.gapInImports(program, call.file);
  if (gap) return refusal('unresolved', `a new name could collide: ${gap}`);
  const reader = callable && reverts.readerOfReverts(program, callable);
  return reader && refusal('observed', `the string may be read at ${reader.file.cite(reader)}`, reader);
}
