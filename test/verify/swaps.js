// Transforms that make whatever rewrite a test asks for, sound or not, and the verifier run on them.
import { prepare } from '#src/pipeline/job.js';
import { Answers } from '#src/rewrite/answers.js';
import { rewrite } from '#src/rewrite/rewrite.js';
import { fix } from '#src/rewrite/transform.js';
import { verifyFixes } from '#src/verify/fixes.js';
import { Sandbox } from '../sandbox.js';

/** Replaces each piece of code that reads `from`, and starts and ends with a token, by `to`. */
export function swap(id, from, to, more = {}) {
  return {
    id,
    effect: 'none',
    summary: id,
    ...more,
    *run(file) {
      for (let start = file.text.indexOf(from); start >= 0; start = file.text.indexOf(from, start + 1)) {
        const range = { start, end: start + from.length };
        const at = file.nodesAt(range).findLast((node) => node.start <= start && range.end <= node.end);
        yield fix(at, `${from} becomes ${to}`, { file, ...range, code: to });
      }
    },
  };
}

export async function verifySwaps(files, transforms, options = {}) {
  const { root } = new Sandbox(files);
  const { project } = await prepare({ cwd: root });
  let rewrites = 0;
  const without = (rejections) => {
    rewrites++;
    return rewrite(project, { transforms, answers: new Answers(), format: 'none', reject: (id) => rejections.get(id) });
  };
  const { result, verification } = await verifyFixes(project, without, { cache: false, transforms, ...options });
  return {
    ...result,
    verification,
    rewrites,
    made: result.fixes.map(({ transform }) => transform),
    dropped: Object.fromEntries(
      result.skipped.map(({ transform, reason, message }) => [transform, `${reason}: ${message}`]),
    ),
  };
}
