import { compilersOf } from '../../analysis/semantics/compilers.js';
import type { Program } from '../../analysis/program/program.js';
import { digestOf } from '../../project/cache.js';
import { diffOfLines } from '../../syntax/line-diff.js';
import { SourceFile } from '../../syntax/source-file.js';
import { BOM, type TextFile } from '../../syntax/text.js';
import type { Answers } from '../answers.js';
import type { Draft, Mark } from '../draft.js';
import { replace, type Edit } from '../edits.js';
import { editIn, plainEdit } from '../plain.js';
import { meansTheSame } from './meaning.js';
import { runPrettier } from './prettier.js';
import { keepForgeFormatted } from './real-forge.js';
import { formatScript } from './scripts.js';
import { formatStatements } from './statements.js';
import { styleOf, type Style } from './style.js';

export const FORMAT_MODES = ['changed', 'file', 'none'] as const;
export type FormatMode = (typeof FORMAT_MODES)[number];

export interface FormatOptions {
  readonly format: FormatMode;
  readonly answers: Answers;
  /** No program is to be run in the project. */
  readonly untrusted?: boolean | undefined;
}

// The newest grammar that the plug-in is sure to know.
const NEWEST_GRAMMAR = '0.8.30';

function grammarFor(program: Program, file: SourceFile): string {
  const version = compilersOf(program, file).at(-1)?.version ?? NEWEST_GRAMMAR;
  return version.localeCompare(NEWEST_GRAMMAR, 'en', { numeric: true }) > 0 ? NEWEST_GRAMMAR : version;
}

/** Formats the edited Solidity files of a draft: all of each, or what lies at `marks`. */
export async function formatDraft(
  draft: Draft,
  program: Program,
  marks: readonly Mark[],
  { format: mode, untrusted, answers }: FormatOptions,
): Promise<void> {
  if (mode === 'none') return;
  const byPath = draft.followAll(marks);
  const formatting = [...draft.edited.values()].map(async (file) => {
    if (!(file instanceof SourceFile)) {
      const root = program.project.scripts.find(({ path }) => path === file.path)?.build.root ?? program.project.cwd;
      const text = await formatScript(file.path, withLf(draft.originalOf(file)), withLf(file), root);
      if (text !== undefined) draft.revise(file, editsTowards(file, text));
      return;
    }
    const { build, isTarget } = program.sourceOf(file);
    const compiler = answers.about(program, file, 'grammar', () => grammarFor(program, file));
    const ranges = byPath.get(file.path) ?? [];
    const original = draft.originalOf(file);
    const question = digestOf(
      JSON.stringify([mode, untrusted, compiler, original.digest, ranges.map(({ start, end }) => [start, end])]),
    );
    const edits = await answers.aboutOnly(program, file, question, async () => {
      const style = await styleOf(file, build, !untrusted);
      const byForge = style.forgeRoot && keepForgeFormatted(withLf(original), withLf(file), style.forgeRoot);
      if (byForge) return editsTowards(file, byForge).map(plainEdit);
      const whole = mode === 'file' && isTarget ? await formatFile(file, style, compiler) : undefined;
      return (whole ?? (await formatStatements(file, ranges, style, compiler))).map(plainEdit);
    });
    draft.revise(
      file,
      edits.map((edit) => editIn(program, edit)),
    );
  });
  // All at once, so that their fragments reach prettier together.
  await Promise.all(formatting);
}

/** A file's text as formatters take it, with LF and no BOM. */
function withLf({ text }: TextFile): string {
  return text.slice(text.startsWith(BOM) ? 1 : 0).replace(/\r\n?/g, '\n');
}

async function formatFile(file: SourceFile, style: Style, compiler: string): Promise<Edit[] | undefined> {
  const before = withLf(file);
  const after = await runPrettier(before, style.options, compiler);
  return after === undefined || !meansTheSame(before, after) ? undefined : editsTowards(file, after);
}

/** Edits only the lines that differ from `after`, which has LF and no BOM. */
function editsTowards(file: TextFile, after: string): Edit[] {
  const start = file.text.startsWith(BOM) ? 1 : 0;
  const before = file.text.slice(start);
  const edits: Edit[] = [];
  let offset = start;
  const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+$/g) ?? [];
  const lines = linesOf(before);
  let line = 0;
  for (const { added, removed, count, value } of diffOfLines(linesOf(withLf(file)), linesOf(after))) {
    const end = added ? offset : offset + lines.slice(line, (line += count)).join('').length;
    if (added || removed) edits.push(replace({ file, start: offset, end }, added ? value.join('') : ''));
    offset = end;
  }
  return edits;
}
