// `solfix suggest`: one review on someone's pull request. Its code may be a stranger's, so none of it is run.
import { join, resolve } from 'node:path';
import { prepare, type Job } from '../pipeline/job.js';
import { isVersion } from '../project/compiler-flags.js';
import { isInside, realPath } from '../project/disk.js';
import { UsageError } from '../project/problem.js';
import { count } from '../report/wording.js';
import { changesAlone } from '../rewrite/alone.js';
import { Checkout } from './checkout.js';
import { pullOfEvent } from './event.js';
import { FixKeys } from './fix-keys.js';
import { GitHub, type Pull } from './github.js';
import { readMarker } from './markers.js';
import { confined, findOffer, Subsets } from './offer.js';
import { withMarker } from './pull-body.js';
import { diffOfFile, type FileDiff } from './pull-diff.js';
import { commentFor, describeReview } from './review-body.js';
import { repositoryOf, signIn, type BotOptions, type BotResult } from './session.js';
import { planSuggestions } from './suggestions.js';

// GitHub lists no more of a pull request's files.
const MAX_FILES = 3000;

export interface SuggestOptions extends BotOptions {
  readonly pr?: number | undefined;
  readonly maxSuggestions: number;
}

type SuggestResult = BotResult<'reviewed' | 'nothing' | 'outdated'>;

export async function suggestFixes(options: SuggestOptions): Promise<SuggestResult> {
  const repository = repositoryOf(options);
  const { solc, cwd = '.', notify } = options;
  if (solc !== undefined && !isVersion(solc)) {
    const path = resolve(realPath(resolve(cwd)), solc);
    if ([path, realPath(path)].some((spelling) => isInside(repository.top, spelling))) {
      throw new UsageError('suggest runs nothing from the checkout; give --solc a version, or a path outside it');
    }
  }
  const wanted = options.pr ?? pullOfEvent(process.env);
  const github = await GitHub.connect(signIn(repository, options), notify);
  const pull = typeof wanted === 'number' ? await github.pull(wanted) : await github.openPullAt(wanted);
  if (!pull) return { outcome: 'outdated', message: 'No open pull request is at the commit of that run.', fixes: 0 };
  const { number } = pull;
  const nothing = (message: string): SuggestResult => ({ outcome: 'nothing', message, pull, fixes: 0 });
  if (pull.state !== 'open') return nothing(`Pull request ${number} is closed.`);

  const files = await github.files(number);
  if (files.length >= MAX_FILES) notify(`GitHub lists only ${count(MAX_FILES, 'file')}; any others get no suggestions`);
  const solidity = files.filter(({ filename, status }) => filename.endsWith('.sol') && status !== 'removed');
  for (const { filename, patch, additions } of solidity) {
    if (!patch && additions > 0) notify(`GitHub shows no diff for ${filename}, so it gets no suggestions`);
  }
  const changed = solidity.filter(({ patch }) => patch);
  if (changed.length === 0) return nothing(`Pull request ${number} shows no changed Solidity.`);

  // A workflow checks out a merge or the base, and a comment's lines are those of the head.
  repository.fetchCommit(pull.head.sha);
  return Checkout.use(repository, { commit: pull.head.sha, isTrusted: false }, (checkout) => {
    const diffs = new Map(changed.map((file) => [join(checkout.top, file.filename), diffOfFile(file)]));
    return review(github, pull, diffs, checkout, options);
  });
}

/** The job, kept to the lines that the pull request adds. */
function narrowed(job: Job, diffs: ReadonlyMap<string, FileDiff>, mayInstall: boolean): Job {
  const { project, rewriting, verifying } = job;
  const sources = new Map(project.sources);
  for (const [path, source] of sources) {
    // An import can name any file of the machine, and a syntax error would quote from it.
    if (!path.endsWith('.sol')) sources.delete(path);
    else if (!diffs.has(path)) sources.set(path, { ...source, isTarget: false });
  }
  return {
    ...job,
    project: { ...project, sources },
    rewriting: {
      ...rewriting,
      format: rewriting.format === 'none' ? 'none' : 'changed',
      covers: ({ path }, line) => diffs.get(path)?.added.has(line) ?? false,
    },
    verifying: { ...verifying, comparing: { ...verifying.comparing, mayInstall } },
  };
}

async function review(
  github: GitHub,
  pull: Pull,
  diffs: ReadonlyMap<string, FileDiff>,
  checkout: Checkout,
  options: SuggestOptions,
): Promise<SuggestResult> {
  const { number } = pull;
  const recorded = async (): Promise<string> =>
    (await github.reviews(number)).map(({ body }) => readMarker(body)?.fixes ?? '').join('');
  const fixing = { ...checkout.relocate(options), untrusted: true, testCommand: undefined };
  const job = narrowed(confined(await prepare(fixing), checkout), diffs, !options.offline);
  const keys = new FixKeys(job.project, checkout.top);
  const earlier = await recorded();
  const wasPosted = keys.among(earlier);
  const offer = await findOffer(job, (fix) =>
    wasPosted(fix) ? { reason: 'suppressed', message: 'an earlier review has it' } : undefined,
  );
  const { fixes, skipped, errors, warnings, verification } = offer;
  const findings = { pull, skipped, errors, warnings, fixes: 0 };
  if (fixes.length === 0) {
    const message = `Nothing ${offer.withheld > 0 ? 'new ' : ''}to suggest on pull request ${number}.`;
    return { ...findings, outcome: 'nothing', message };
  }

  await options.onProgress?.('compiling each suggestion alone');
  const changesOf = await changesAlone(job.project, job.rewriting);
  const subsets = new Subsets(job.project, job.rewriting, job.verifying.comparing);
  const planning = { diffs, changesOf, subsets, most: options.maxSuggestions };
  const { suggestions, listed } = await planSuggestions(fixes, planning);
  const comments = suggestions.map((it) => commentFor(it, checkout.nameOf(it.path), verification));
  const body = describeReview(suggestions, listed);
  if (!options.dryRun) {
    if ((await github.pull(number)).head.sha !== pull.head.sha || (await recorded()) !== earlier) {
      const message = `Posted nothing: pull request ${number} got a commit or a review by solfix during this run.`;
      return { ...findings, outcome: 'outdated', message };
    }
    const marker = { kind: 'review', head: pull.head.sha, fixes: keys.pack(fixes) } as const;
    await github.review(pull, withMarker(marker, body), comments);
  }
  const what = `${count(comments.length, 'suggestion')} and ${count(listed.length, 'listed fix', 'listed fixes')}`;
  return {
    ...findings,
    outcome: 'reviewed',
    message: `${options.dryRun ? 'Would review' : 'Reviewed'} pull request ${number}, with ${what}.`,
    fixes: fixes.length,
    body,
    preview: comments.map((it) => `\n${it.path}:${it.start_line ?? it.line}\n${it.body}\n`).join(''),
  };
}
