// Rewrites programs with the compile check off, and holds each result to its original.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fix } from '#src/index.js';
import { compileSources, solcPackage } from '#src/verify/compile/index.js';
import { execute } from '#src/verify/execute/index.js';

export const DEFAULTS = { solc: '0.8.19', effort: 0.1 };

/** The verdicts that are solfix's fault. */
export const FAILURES = ['differs', 'broken', 'crashed', 'unfinished'];

/**
 * Gives each text a `verdict`, with a `message` unless all is well, and its `fixes`:
 * `alike`, `unchanged`, `invalid` (the original does not compile or deploy), `too deep` (for the stack, which is the
 * compile check's to catch), `differs`, `broken` (it does not compile), `crashed`, or `unfinished` (a second run finds more).
 * `options` are those of `fix()`, with `effort` for the verifier.
 */
export async function tryPrograms(texts, options) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'solfix-fuzz-')));
  try {
    const files = texts.map((text, index) => ({ path: join(cwd, `P${index}.sol`), file: `P${index}.sol`, text }));
    for (const { path, text } of [...files, { path: join(cwd, 'package.json'), text: '{}' }]) writeFileSync(path, text);
    const settings = { ...DEFAULTS, ignoreGain: true, format: 'none', ...options, cwd, verify: false, cache: false };
    const report = await fix({ ...settings, write: true });
    const again = await fix(settings);
    const results = [];
    for (const file of files) {
      const own = (entries) => entries.filter((entry) => entry.file === file.file);
      const [[error], [change], [more], fixes] = [report.errors, report.changes, again.fixes, report.fixes].map(own);
      const result = await judge(file, change?.after, fixes, settings);
      const lapse =
        (error && { verdict: 'crashed', message: error.message }) ??
        (more && { verdict: 'unfinished', message: `${more.transform} on line ${more.line} of the result` });
      const isFine = result.verdict === 'alike' || result.verdict === 'unchanged';
      results.push({ fixes: [], after: change?.after, ...result, ...(isFine && lapse) });
    }
    return results;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function compile(file, { solc: version, viaIR = false }) {
  const compiler = { version, optimizer: viaIR, runs: 200, viaIR };
  return compileSources([file], compiler, packageOf(version));
}

function packageOf(version) {
  try {
    return solcPackage(`solc-${version}`);
  } catch {
    return solcPackage();
  }
}

async function judge(file, text, fixes, settings) {
  const before = await compile(file, settings);
  if (before.errors[0])
    return { verdict: 'invalid', message: `line ${before.errors[0].line}: ${before.errors[0].message}` };
  if (text === undefined) return { verdict: 'unchanged' };
  const after = await compile({ ...file, text }, settings);
  const [error] = after.errors;
  if (error) return { verdict: /too deep/i.test(error.message) ? 'too deep' : 'broken', message: error.message };

  const effects = fixes.map(({ effect }) => effect);
  const { contracts, differences, ran } = await execute(before, after, {
    subjects: before.contracts.filter(({ name }) => name === 'Subject').map(({ id }) => id),
    changed: fixes.flatMap(({ ranges }) => ranges.filter(({ isShared }) => !isShared)),
    effects,
    keepsRevertData: !effects.includes('revert-data'),
    effort: settings.effort,
  });
  const [[run], [difference]] = [contracts, differences];
  if (difference) return { verdict: 'differs', message: [difference.message, ...difference.steps].join('\n') };
  if (!run?.deployment) return { verdict: 'invalid', message: run?.notDeployed ?? 'it has no Subject' };
  const hasRun = ({ ranges }) => ranges.some((range) => !range.isShared && ran(range));
  return {
    verdict: 'alike',
    calls: run.calls,
    fixes: fixes.map((each) => ({ transform: each.transform, hasRun: hasRun(each) })),
  };
}
