// A preview that starts from what the last one worked out, and redoes only what the edits since then can have changed.
import { summaries } from '../analysis/program/facts.js';
import type { FixOptions } from './options.js';
import { Cache, digestOf } from '../project/cache.js';
import { inherit, recorded, stillHold, type Observations } from '../project/observations.js';
import { diffs } from '../report/diff.js';
import type { Report } from '../report/report.js';
import type { Answers } from '../rewrite/answers.js';
import type { Transform } from '../rewrite/transform.js';
import { fragments } from '../rewrite/format/fragments.js';
import { run } from './run.js';
import type { Memo } from '../syntax/memo.js';
import { trees } from '../syntax/parse.js';
import { lexemes } from '../syntax/parser.js';
import { directives } from '../syntax/source-file.js';

export const MEMOS: Readonly<Record<string, Memo<unknown>>> = {
  directives,
  lexemes,
  trees,
  summaries,
  fragments,
  diffs,
};

/** What is stored is kept apart by `place`. */
export async function resume(options: FixOptions, place: string): Promise<Report> {
  const cache = new Cache('memos');
  const memos = Object.entries(MEMOS).map(([name, memo]) => ({
    memo,
    key: digestOf(place, name),
  }));
  for (const { key, memo } of memos) memo.reset(() => cache.read(key));
  // Answers are valid whatever the options, but those for other targets would push each other out.
  const targets = digestOf(place, JSON.stringify(options.paths ?? []));
  const report = await run(options, ({ catalogue, rewriting }, work) =>
    withAnswers(rewriting.answers, catalogue, targets, work),
  );
  for (const { key, memo } of memos) {
    const saved = memo.save();
    if (saved !== undefined) cache.write(key, saved);
    memo.reset();
  }
  return report;
}

/** Sources and scripts are facts of each answer. Whatever else the work asks of the disk must hold for any to be used. */
async function withAnswers(
  answers: Answers,
  catalogue: readonly Transform[],
  targets: string,
  work: () => Promise<Report>,
): Promise<Report> {
  const cache = new Cache('answers');
  // A plug-in is handed the same trees as the built-in transforms, and could spoil them for runs without it.
  const key = digestOf(targets, ...catalogue.map(({ id }) => id));
  const [head, saved] = cache.read(key)?.split('\n') ?? [];
  const earlier = JSON.parse(head ?? '{}') as Observations;
  const isUsable = saved !== undefined && stillHold(earlier);
  if (isUsable) answers.restore(saved);
  const { result, observations } = await recorded(() => {
    if (isUsable) inherit(earlier);
    return work();
  });
  if (observations) {
    const others = Object.entries(observations).filter(([question]) => !question.startsWith('script '));
    cache.write(key, `${JSON.stringify(Object.fromEntries(others))}\n${answers.save()}`);
  }
  return result;
}
