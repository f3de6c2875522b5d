// The commits of the bot's branch, and how it knows them again. docs/bot.md fixes the trailers for all later releases.
import { createHash } from 'node:crypto';
import { EFFECT_NOTES } from '../report/summary.js';
import { count, groupBy } from '../report/wording.js';
import type { AppliedFix } from '../rewrite/outcome.js';
import type { Transform } from '../rewrite/transform.js';
import type { Repository } from './git.js';

const IDENTITY = { NAME: 'solfix', EMAIL: 'solfix@noreply.invalid' };

export interface PlannedCommit {
  readonly tree: string;
  readonly message: string;
}

/** Names no file and quotes no source, since GitHub acts on mentions and keywords in a commit message. */
export function messageFor(fixes: readonly AppliedFix[], catalogue: readonly Transform[]): string {
  const groups = [...groupBy(fixes, ({ transform }) => transform)];
  const paragraphs = groups.map(([id, own]) => {
    const { summary = '', effect = 'none' } = catalogue.find((transform) => transform.id === id) ?? {};
    const extent = `${count(own.length, 'fix', 'fixes')} in ${count(new Set(own.map(({ path }) => path)).size, 'file')}`;
    return `${summary}\n${extent}${effect === 'none' ? '' : `; ${EFFECT_NOTES[effect]}`}.`;
  });
  return [`Save gas with ${groups.map(([id]) => id).join(' and ')}`, ...paragraphs].join('\n\n');
}

/** Not a signature: it shows that a commit was not amended, rebased or copied since the bot made it. */
function sealOf(tree: string, parent: string, textBefore: string): string {
  return createHash('sha256').update(`${tree}\n${parent}\n${textBefore}`).digest('hex').slice(0, 16);
}

/** Stores the commits on top of `base`, and gives the last. Git's variables may name another author or committer. */
export function writeCommits(repository: Repository, base: string, commits: readonly PlannedCommit[]): string {
  const env = Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((role) =>
      Object.entries(IDENTITY).map(([part, value]) => [
        `GIT_${role}_${part}`,
        process.env[`GIT_${role}_${part}`] || value,
      ]),
    ),
  );
  return commits.reduce((parent, { tree, message }) => {
    const text = `${message}\n\nSolfix-Base: ${base}\n`;
    const input = `${text}Solfix-Seal: 1 ${sealOf(tree, parent, text)}\n`;
    const settings = ['i18n.commitEncoding=UTF-8'];
    return repository.run(['commit-tree', '--no-gpg-sign', '-p', parent, tree], { input, env, settings }).trim();
  }, base);
}

/**
 * What a commit of the bot's was built on, and its tree. Undefined for any other commit. The seal takes in the parent,
 * and the bot builds only on a base, so a branch whose last commit is the bot's holds nobody else's work.
 */
export function readOwnCommit(repository: Repository, commit: string): { base: string; tree: string } | undefined {
  const raw = repository.run(['cat-file', 'commit', commit]);
  const [, tree = '', parent = ''] = /^tree (\w+)\nparent (\w+)\nauthor /.exec(raw) ?? [];
  const [, text = '', seal] = /\n\n(.*\n)Solfix-Seal: 1 (\w+)\n$/s.exec(raw) ?? [];
  const base = /^Solfix-Base: (\w+)$/m.exec(text)?.[1];
  return base && seal === sealOf(tree, parent, text) ? { base, tree } : undefined;
}
