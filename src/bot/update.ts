// Brings the bot's branch and its one pull request into line with the base. Every step can be repeated, so a run that
// dies anywhere is completed by the next.
import { shippedFiles } from '../analysis/semantics/imports.js';
import { prepare } from '../pipeline/job.js';
import { UsageError } from '../project/problem.js';
import { diffOf } from '../report/diff.js';
import { fenced } from '../report/markdown-text.js';
import { count } from '../report/wording.js';
import { Checkout } from './checkout.js';
import { writeCommits, type PlannedCommit } from './commits.js';
import { FixKeys } from './fix-keys.js';
import type { GitHub, Pull } from './github.js';
import { readMarker } from './markers.js';
import { confined, findOffer, Subsets, type Offer } from './offer.js';
import type { PrResult, Run } from './pr-run.js';
import { describeOffer, withMarker, WITHDRAWN } from './pull-body.js';
import { seriesOf } from './series.js';

const DEFAULT_TITLE = 'Reduce gas costs';

export function update(run: Run): Promise<PrResult> {
  const { repository, options } = run;
  return Checkout.use(repository, { commit: run.baseCommit, isTrusted: true }, async (checkout) => {
    const job = confined(await prepare({ ...checkout.relocate(options), verify: true }), checkout);
    const keys = new FixKeys(job.project, checkout.top);
    const declined = run.declined.map(({ number, body }) => ({ number, holds: keys.among(readMarker(body)?.fixes) }));
    const offer = await findOffer(job, (fix) => {
      const pull = declined.find(({ holds }) => holds(fix));
      return (
        pull && { reason: 'suppressed', message: `it was in pull request ${pull.number}, which was closed unmerged` }
      );
    });
    const { skipped, errors, warnings } = offer;
    const split = (): Promise<PlannedCommit[]> => {
      const subsets = new Subsets(job.project, job.rewriting, job.verifying.comparing);
      return seriesOf(offer, subsets, job.catalogue, checkout, options.onProgress);
    };
    const result =
      offer.fixes.length > 0 ? await propose(run, offer, split, checkout, keys) : await withdraw(run, offer);
    return { ...result, skipped, errors, warnings };
  });
}

/** Verification takes minutes, in which someone may have closed the pull request, or reopened one. */
async function confirmStanding({ writer, branch, open }: Run): Promise<void> {
  const now = (await writer?.pullsFrom(branch))?.find(({ state }) => state === 'open');
  if (writer && now?.number !== open?.number) {
    throw new UsageError(`a pull request from ${branch} was opened or closed while solfix ran; run it again`);
  }
}

function hasMissingImports({ program }: Offer): boolean {
  return shippedFiles(program).some((file) => file.imports.some(({ value }) => !program.imported(file, value)));
}

async function withdraw(run: Run, offer: Offer): Promise<PrResult> {
  const { open, writer, branch, tip } = run;
  const { tests } = offer.verification;
  if (tests && tests.outcome !== 'passed') {
    const verdict = tests.outcome === 'broken' ? 'fails with the fixes' : 'fails with the fixes and without them';
    const message = `Nothing was pushed: the test command ${verdict}.`;
    return { outcome: 'tests-failed', message, pull: open, fixes: 0, body: fenced(tests.output) };
  }
  if (open && (offer.errors.length > 0 || hasMissingImports(offer))) {
    const message = `Found nothing to fix, but left pull request ${open.number} open: not every file could be read.`;
    return { outcome: 'unchanged', message, pull: open, fixes: 0 };
  }
  if (open) await confirmStanding(run);
  if (open && writer) {
    // A commit that arrived meanwhile is someone's work, and the next run says so.
    if (run.repository.fetchBranch(branch) !== tip)
      throw new UsageError(`${branch} changed while solfix ran; run it again`);
    await writer.edit(open.number, { state: 'closed', body: withMarker({ kind: 'withdrawn' }, WITHDRAWN) });
  }
  // The branch of a declined pull request stays, so that it can be reopened.
  if (writer && run.own && !run.declined.some(({ head }) => head.sha === tip))
    run.repository.push(branch, undefined, tip);
  if (open) {
    const message = `${writer ? 'Closed' : 'Would close'} pull request ${open.number}: nothing is left to fix.`;
    return { outcome: 'closed', message, pull: open, fixes: 0 };
  }
  if (offer.withheld === 0) return { outcome: 'nothing', message: `Nothing to fix on ${run.base}.`, fixes: 0 };
  const message = `Nothing new: ${count(offer.withheld, 'fix was', 'fixes were')} in a pull request that was closed unmerged.`;
  return { outcome: 'declined', message, fixes: 0 };
}

async function propose(
  run: Run,
  offer: Offer,
  split: () => Promise<PlannedCommit[]>,
  checkout: Checkout,
  keys: FixKeys,
): Promise<PrResult> {
  const { repository, writer, options, open, own, branch, base, baseCommit } = run;
  const isCurrent = own?.base === baseCommit && own.tree === checkout.treeWith(offer.changes);
  const commits = isCurrent ? [] : await split();
  const head = isCurrent && run.tip ? run.tip : writeCommits(repository, baseCommit, commits);
  const recorded = readMarker(open?.body);
  const title = options.title ?? DEFAULT_TITLE;
  // A title that someone has edited stays, until the option changes.
  const isRetitled = recorded?.title !== undefined && recorded.title !== title;
  const outcome = !open ? 'created' : recorded?.head !== head || isRetitled ? 'updated' : 'unchanged';
  const description = describeOffer(offer);
  const body = withMarker({ kind: 'pull', head, title, fixes: keys.pack(offer.fixes) }, description);

  let pull = open;
  if (writer) {
    if (outcome !== 'unchanged') await confirmStanding(run);
    if (!isCurrent) repository.push(branch, head, run.tip);
    if (!pull) pull = await writer.open({ head: branch, base, title, body, draft: options.draft ?? false });
    else if (outcome === 'updated') await writer.edit(pull.number, isRetitled ? { title, body } : { body });
    await label(writer, pull, options.labels ?? [], !open);
  }

  const fixes = count(offer.fixes.length, 'fix', 'fixes');
  const which = pull ? `pull request ${pull.number}` : `a pull request “${title}”`;
  const message = {
    created: `${writer ? 'Opened' : 'Would open'} ${which} from ${branch} into ${base}, with ${fixes}.`,
    updated: `${writer ? 'Updated' : 'Would update'} ${which}, with ${fixes}.`,
    unchanged: `Nothing new: ${which} is up to date, with ${fixes}.`,
  }[outcome];
  const subjects = commits.map((commit) => `Would push to ${branch}: ${commit.message.split('\n')[0] ?? ''}\n`);
  const preview = `${subjects.join('')}\n${offer.changes.map(diffOf).join('')}`;
  return { outcome, message, pull, fixes: offer.fixes.length, body: description, preview };
}

/** A label that someone took off is not put back. */
async function label(github: GitHub, pull: Pull, wanted: readonly string[], isNew: boolean): Promise<void> {
  const without = (names: readonly string[], others: readonly string[]): string[] =>
    names.filter((name) => !others.some((other) => other.toLowerCase() === name.toLowerCase()));
  const missing = without(
    wanted,
    pull.labels.map(({ name }) => name),
  );
  const due = missing.length === 0 || isNew ? missing : without(missing, await github.removedLabels(pull.number));
  if (due.length > 0) await github.addLabels(pull.number, due);
}
