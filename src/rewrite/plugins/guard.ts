// A plug-in comes without types, so all that it yields is checked before the engine relies on it.
import { inspect } from 'node:util';
import type { Program } from '../../analysis/program/program.js';
import { MAX_SECONDS_PER_FILE } from '../../syntax/limits.js';
import { ParseError, SourceFile } from '../../syntax/source-file.js';
import { TextFile } from '../../syntax/text.js';
import { textOfEdit, type Edit } from '../edits.js';
import type { Finding, Transform } from '../transform.js';
import { Overtime, withinSeconds } from './watchdog.js';

type Unchecked = Readonly<Record<string, unknown>>;

// No file has more places to report than characters; the margin is for findings in other files.
const SPARE_FINDINGS = 10_000;

/** The same transform, but one that throws, naming `origin`, where it would have yielded nonsense. */
export function guarded(transform: Transform, origin: string, seconds = MAX_SECONDS_PER_FILE): Transform {
  return {
    ...transform,
    run(file, program) {
      try {
        return withinSeconds(seconds, () => findingsIn(transform.run(file, program), file, program));
      } catch (error) {
        if (error instanceof ParseError) throw error;
        throw new Error(`${messageOf(error)} (${origin}${placeOf(error)})`, { cause: error });
      }
    },
  };
}

/** The first line of whatever was thrown. */
export function messageOf(error: unknown): string {
  const message = isObject(error) ? error.message : error;
  return typeof message === 'string' && message ? (message.split('\n')[0] ?? '') : shown(error);
}

/** Where the innermost frame outside solfix and Node lies, as `, at name:line`. */
function placeOf(error: unknown): string {
  if (error instanceof Nonsense || error instanceof Overtime || !isObject(error) || typeof error.stack !== 'string')
    return '';
  const own = new URL('../../', import.meta.url).pathname;
  const frame = error.stack.split('\n').find((line) => /^\s+at .*\//.test(line) && !line.includes(own));
  const place = frame?.includes('node:') ? undefined : /([^/\\]+:\d+):\d+\)?$/.exec(frame ?? '')?.[1];
  return place ? `, at ${place}` : '';
}

class Nonsense extends Error {}

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Nonsense(problem);
}

function isObject(value: unknown): value is Unchecked {
  return typeof value === 'object' && value !== null;
}

function shown(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity }).slice(0, 60);
}

function findingsIn(result: unknown, file: SourceFile, program: Program): Finding[] {
  if (isObject(result) && typeof result.then === 'function') {
    // Its rejection would otherwise end the process.
    Promise.resolve(result).catch(() => undefined);
  }
  demand(isObject(result) && Symbol.iterator in result, 'run() must be a generator or return a list, and not be async');
  const findings: Finding[] = [];
  for (const finding of result as Iterable<unknown>) {
    checkFinding(finding, program);
    demand(findings.push(finding) <= file.text.length + SPARE_FINDINGS, 'it never stops yielding');
  }
  return findings;
}

function checkFinding(finding: unknown, program: Program): asserts finding is Finding {
  if (!isObject(finding) || (finding.kind !== 'fix' && finding.kind !== 'skip')) {
    throw new Nonsense(`it yielded ${shown(finding)}, which is neither fix(…) nor skip(…)`);
  }
  const { kind, at, message, reason, edits, noGain, claims, bundle } = finding;
  const isNode = isObject(at) && typeof at.type === 'string' && at.file instanceof SourceFile && isSpan(at, program);
  demand(isNode, `the first argument of ${kind}() must be a node from this call of run()`);
  demand(typeof message === 'string' && message, `the second argument of ${kind}() must be a message`);
  if (kind === 'skip') {
    demand(reason === 'unsafe' || reason === 'no-gain', 'the reason of a skip must be "unsafe" or "no-gain"');
    return;
  }
  demand(Array.isArray(edits) && edits.length > 0, 'a fix needs at least one edit');
  for (const edit of edits as unknown[]) {
    demand(isObject(edit) && isSpan(edit, program), 'an edit must lie within a file from this call of run()');
    demand(
      isCode(edit.code, edit.file as TextFile),
      'an edit’s code must be text, a node of its file or a list of these',
    );
  }
  demand(
    (edits as Edit[]).some((edit) => textOfEdit(edit) !== edit.file.textOf(edit)),
    'it yielded a fix that changes nothing',
  );
  demand(noGain === undefined || typeof noGain === 'string', 'noGain must be a message');
  demand(claims === undefined || Array.isArray(claims), 'claims must be a list of nodes');
  const isBundle = isObject(bundle) && typeof bundle.key === 'string' && Number.isInteger(bundle.size);
  demand(bundle === undefined || isBundle, 'a bundle needs a key and a size');
}

/** Offsets into a file as an earlier pass saw it would land in the wrong place. */
function isSpan(span: Unchecked, program: Program): boolean {
  const { file } = span;
  if (!(file instanceof TextFile)) return false;
  const script =
    file instanceof SourceFile ? undefined : program.project.scripts.find(({ path }) => path === file.path);
  return (script ? program.textOf(script) : program.fileAt(file.path)) === file && isRange(span, file);
}

function isRange({ start, end }: Unchecked, { text }: TextFile): boolean {
  if (typeof start !== 'number' || typeof end !== 'number') return false;
  return Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= text.length;
}

function isCode(code: unknown, file: TextFile): boolean {
  if (Array.isArray(code)) return code.every((part) => isCode(part, file));
  return typeof code === 'string' || (isObject(code) && (code.file ?? file) === file && isRange(code, file));
}
