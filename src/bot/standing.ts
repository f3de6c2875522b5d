// How the bot's branch and its pull requests stand before a run changes anything.
import { UsageError } from '../project/problem.js';
import { readOwnCommit } from './commits.js';
import type { Repository } from './git.js';
import type { GitHub, Pull } from './github.js';
import { readMarker, refuseNewerFormat } from './markers.js';

export interface Standing {
  readonly base: string;
  readonly baseCommit: string;
  readonly branch: string;
  /** Where the branch is on `origin`, if it exists. */
  readonly tip: string | undefined;
  /** Set if the bot made that commit. */
  readonly own: { readonly base: string; readonly tree: string } | undefined;
  /** Whether the branch holds someone else's work that is nowhere else. */
  readonly isForeign: boolean;
  readonly open: Pull | undefined;
  /** Closed unmerged, and not by the bot. */
  readonly declined: readonly Pull[];
}

export async function standingOf(
  repository: Repository,
  github: GitHub | undefined,
  named: { readonly base?: string | undefined; readonly branch: string },
): Promise<Standing> {
  const { branch } = named;
  const defaultBranch = github?.defaultBranch ?? named.base ?? repository.defaultBranch();
  const base = named.base ?? defaultBranch;
  if ([base, defaultBranch].includes(branch)) {
    throw new UsageError(`solfix overwrites its branch, so --branch cannot be ${branch}`);
  }
  const pulls = ((await github?.pullsFrom(branch)) ?? []).filter(({ head }) => head.ref === branch);
  pulls.forEach(refuseNewerFormat);
  const opened = pulls.filter(({ state }) => state === 'open');
  const elsewhere = opened.find((pull) => pull.base.ref !== base);
  if (elsewhere) {
    const clash = `pull request ${elsewhere.number} from ${branch} is open against ${elsewhere.base.ref}`;
    throw new UsageError(`${clash}; give each base its own --branch`);
  }

  const baseCommit = repository.fetchBranch(base);
  if (!baseCommit) throw new UsageError(`origin has no branch ${base}; check --base`);
  const tip = repository.fetchBranch(branch);
  const own = tip === undefined ? undefined : readOwnCommit(repository, tip);
  const isMerged = (commit: string): boolean =>
    opened.length === 0 &&
    (pulls.some(({ merged_at, head }) => merged_at && head.sha === commit) ||
      repository.isAncestor(commit, baseCommit));
  const declined = pulls.filter(
    ({ state, merged_at, body }) => state === 'closed' && !merged_at && readMarker(body)?.kind === 'pull',
  );
  const isForeign = tip !== undefined && !own && !isMerged(tip);
  return { base, baseCommit, branch, tip, own, isForeign, open: opened[0], declined };
}
