// Verifies edits made by hand: the working tree against a commit.
import { relativePath } from '../project/disk.js';
import type { Problem } from '../project/problem.js';
import type { Project } from '../project/project.js';
import { diffOfLines } from '../syntax/line-diff.js';
import { byPosition, type FileChange } from '../rewrite/outcome.js';
import type { Effect } from '../rewrite/transform.js';
import type { Fault } from './check/index.js';
import type { FileRange, Result } from './result.js';
import { Comparison, verificationOf, type CompareOptions } from './comparison.js';
import type { Execution } from './execute/index.js';
import type { Difference } from './findings.js';
import { projectAt } from './git-base.js';
import { withImports } from './snapshot.js';
import type { Verification } from './verification.js';

export interface VerifyEditsOptions extends CompareOptions {
  /** What the edits are allowed to change. */
  readonly effects: ReadonlySet<Effect>;
}

export async function verifyEdits(
  project: Project,
  commit: string,
  options: VerifyEditsOptions,
): Promise<{ changes: FileChange[]; verification: Verification }> {
  const base = projectAt(commit, project);
  const targets = [...project.sources.values()].filter(({ isTarget }) => isTarget).map(({ path }) => path);
  const inScope = new Set(withImports(project, targets).map(({ path }) => path));
  const changes = base.changes.filter(({ path }) => inScope.has(path));
  const result: Result = { project, changed: changes.flatMap(changedRanges), effectsIn: () => options.effects };

  const comparison = new Comparison(base.project, options);
  const plan = await comparison.plan(
    project,
    changes.map(({ path }) => path),
    true,
  );
  await options.onProgress?.('compiling');
  const { checked, unchecked } = await comparison.check(plan.jobs, result, true);
  const executions: Execution[] = [];
  for (const built of checked) executions.push(...(await comparison.execute(built, result)));
  const verification = verificationOf(result, { checked, unchecked: [...plan.unchecked, ...unchecked] }, executions);

  const usual = new Set(checked.flatMap(({ job, faults }) => (job.pipeline ? [] : faults.map(({ key }) => key))));
  // Tests change along with the code, so only their errors count.
  const faults = checked.flatMap(({ job, faults: all }) =>
    all
      .filter(({ kind }) => job.depth === 'code' || kind === 'error')
      .filter(({ key }) => !job.pipeline || !usual.has(key))
      .map((fault) => (job.pipeline ? { ...fault, message: `with ${job.pipeline}: ${fault.message}` } : fault)),
  );
  const ofKind = (...kinds: Fault['kind'][]): Fault[] => faults.filter(({ kind }) => kinds.includes(kind));
  const aside = (file: string, message: string): Problem => ({ file, line: 1, column: 1, message });
  const fresh = checked.flatMap(({ before, after }) =>
    after.contracts.filter(({ id, creation }) => creation.object && !before.contracts.some((old) => old.id === id)),
  );
  const notes = [
    ...ofKind('warning').map((fault) => ({ ...fault, message: `new warning: ${fault.message}` })),
    ...ofKind('missing'),
    ...fresh
      .filter(({ file }) => changes.some((change) => change.file === file))
      .map(({ file, name }) => aside(file, `${name} is new, so it was compared with nothing`)),
    ...base.deleted.map((path) =>
      aside(relativePath(project.cwd, path), 'the file is gone, so it was compared with nothing'),
    ),
  ];
  const failures = ofKind('error', 'size').map((fault) => ({
    ...fault,
    file: fault.file || (changes[0]?.file ?? '.'),
  }));
  return {
    changes,
    verification: {
      ...verification,
      failures: distinct(failures),
      notes: distinct(notes),
      differences: [...verification.differences, ...ofKind('abi', 'layout').map(asDifference)],
    },
  };
}

function distinct(problems: readonly Problem[]): Problem[] {
  const plain = problems.map(({ file, line, column, message }) => ({ file, line, column, message }));
  return [...new Map(plain.map((problem) => [JSON.stringify(problem), problem])).values()].sort(byPosition);
}

function asDifference({ kind, file, contract = '', message }: Fault): Difference {
  const effect = kind === 'layout' ? 'storage-layout' : message.endsWith('to payable') ? 'accepts-ether' : 'abi';
  return { file, contract, message: `${message}; if that is meant, pass --enable ${effect}`, steps: [] };
}

/** The new lines of a file. Where lines were only removed, the lines on either side stand for them. */
function changedRanges({ path, before, after }: FileChange): FileRange[] {
  const linesOf = (text: string): string[] => text.split(/(?<=\n)/);
  const lines = linesOf(after);
  const parts = diffOfLines(linesOf(before), lines);
  const ranges: FileRange[] = [];
  let [line, offset] = [0, 0];
  for (const [index, { added, removed, value, count }] of parts.entries()) {
    if (removed) {
      const [above, below] = [lines[line - 1]?.length ?? 0, lines[line]?.length ?? 0];
      if (!parts[index + 1]?.added) ranges.push({ path, start: offset - above, end: offset + below });
      continue;
    }
    const end = offset + value.join('').length;
    if (added) ranges.push({ path, start: offset, end });
    [line, offset] = [line + count, end];
  }
  return ranges;
}
