// `solfix pr`: finds out how things stand, and whether the branch is the bot's to change.
import { UsageError } from '../project/problem.js';
import { hostOf, parseRemote } from './access.js';
import type { Repository } from './git.js';
import { GitHub } from './github.js';
import { readMarker } from './markers.js';
import { PAUSED, withMarker } from './pull-body.js';
import type { PrOptions, PrResult, Run } from './pr-run.js';
import { repositoryOf, signIn } from './session.js';
import { standingOf } from './standing.js';

export async function pullRequest(options: PrOptions): Promise<PrResult> {
  const repository = repositoryOf(options);
  repository.checkBranchName(options.branch, '--branch');
  if (options.base !== undefined) repository.checkBranchName(options.base, '--base');
  const github = await connect(repository, options);
  const standing = await standingOf(repository, github, options);
  const run: Run = { ...standing, repository, options, writer: options.dryRun ? undefined : github };
  if (run.isForeign) return pause(run);

  return (await import('./update.js')).update(run);
}

async function connect(repository: Repository, options: PrOptions): Promise<GitHub | undefined> {
  if (options.dryRun && !options.token) {
    options.notify('there is no token, so this dry run does not know of earlier pull requests');
    return undefined;
  }
  const access = signIn(repository, options);
  const origin = parseRemote(repository.originUrl);
  const isOther =
    origin?.host === hostOf(access.api) && origin.repository.toLowerCase() !== access.repository.toLowerCase();
  if (isOther && options.repo === undefined) {
    const clash = `GITHUB_REPOSITORY is ${access.repository}, but origin is ${origin.repository}`;
    throw new UsageError(`${clash}; pass --repo ${origin.repository}`);
  }
  return GitHub.connect(access, options.notify);
}

async function pause({ branch, open, writer }: Run): Promise<PrResult> {
  const head = readMarker(open?.body)?.head;
  if (open && writer) {
    const markers = (await writer.comments(open.number)).map(({ body }) => readMarker(body));
    const isSaid = markers.some((marker) => marker?.kind === 'paused' && (!head || marker.head === head));
    if (!isSaid) await writer.comment(open.number, withMarker({ kind: 'paused', head }, PAUSED));
  }
  const remedy = open ? '' : '; delete it, or pass another --branch';
  const message = `Left ${branch} alone: it has commits that solfix did not make${remedy}.`;
  return { outcome: 'paused', message, pull: open, fixes: 0 };
}
