// From settings to a project and the way to rewrite it.
import { adviceRules } from '../../transforms/advice/index.js';
import { transforms } from '../../transforms/index.js';
import { forkPoint, linesChangedSince } from '../project/git.js';
import { offTheRecord } from '../project/observations.js';
import { loadProject, type Project } from '../project/project.js';
import { Answers } from '../rewrite/answers.js';
import type { RewriteOptions } from '../rewrite/rewrite.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { FixOptions } from './options.js';
import { settle, type Settings } from './settings.js';

export interface Job extends Pick<Settings, 'catalogue' | 'rules' | 'verifying'> {
  readonly project: Project;
  readonly rewriting: RewriteOptions;
}

/** Reads the configuration and the project. Throws a `UsageError` for a fault in either or in the options. */
export async function prepare(options: FixOptions): Promise<Job> {
  return jobFor(await settle(options));
}

/** Reads the project as it now stands. */
export async function jobFor({ reading, catalogue, rules, rewriting, since, verifying }: Settings): Promise<Job> {
  await rewriting.onProgress?.('reading the project');
  const project = loadProject(reading);
  const answers = new Answers(new Set([...transforms, ...adviceRules]));
  const covers = since && changedSince(forkPoint(since.root, since.ref), since.root);
  return { project, catalogue, rules, rewriting: { ...rewriting, answers, covers }, verifying };
}

/** This only filters what was found, so git's answers do not bear on the stored findings. */
function changedSince(commit: string, root: string): (file: SourceFile, line: number) => boolean {
  const changed = new Map<string, Set<number>>();
  const changedIn = linesChangedSince(commit, root);
  return ({ path, text }, line) => {
    const lines = changed.get(path) ?? offTheRecord(() => changedIn(path, text));
    changed.set(path, lines);
    return lines.has(line);
  };
}
