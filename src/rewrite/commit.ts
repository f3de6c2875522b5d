import { closure } from '../analysis/program/program.js';
import { writeTogether } from '../project/write.js';
import { byPosition, type FileChange, type Outcome } from './outcome.js';

/** The changes in groups, such that no fix has edits in two groups. */
function linkedChanges({ changes, fixes }: Outcome): FileChange[][] {
  const links = new Map(changes.map(({ path }) => [path, new Set<string>()]));
  for (const { path, ranges } of fixes) {
    for (const range of ranges) {
      links.get(path)?.add(range.path);
      links.get(range.path)?.add(path);
    }
  }
  const remaining = new Map(changes.map((change) => [change.path, change]));
  const groups: FileChange[][] = [];
  for (const path of remaining.keys()) {
    const paths = closure([path], (next) => links.get(next) ?? []);
    groups.push(paths.flatMap((member) => remaining.get(member) ?? []));
    for (const member of paths) remaining.delete(member);
  }
  return groups;
}

/** Writes an outcome to disk, and gives it back without what could not be written. */
export function commit<T extends Outcome>(outcome: T): T {
  const errors = [...outcome.errors];
  const unwritten = new Set<string>();
  for (const group of linkedChanges(outcome)) {
    const problems = writeTogether(group);
    const [cause] = problems;
    if (!cause) continue;
    const others = group.filter(({ file }) => !problems.some((problem) => problem.file === file));
    const message = `not written: its fixes go together with those in ${cause.file}`;
    errors.push(...problems, ...others.map(({ file }) => ({ file, line: 1, column: 1, message })));
    for (const { path } of group) unwritten.add(path);
  }
  return {
    ...outcome,
    errors: errors.sort(byPosition),
    fixes: outcome.fixes.filter(({ path }) => !unwritten.has(path)),
    changes: outcome.changes.filter(({ path }) => !unwritten.has(path)),
  };
}
