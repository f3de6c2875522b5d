// The style that a file is formatted in: prettier's configuration, else Foundry's, else the file's own habits.
import type { Options } from 'prettier';
import { asStrings, type Build, type Settings } from '../../project/build.js';
import { isInside } from '../../project/disk.js';
import { prettierConfigOf, type PrettierConfig } from '../../project/prettier-config.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { indentUnit } from '../layout.js';

export interface Style {
  /** Whose line breaks to follow. */
  readonly tool: 'prettier' | 'forge';
  /** Where the real `forge fmt` may be run. */
  readonly forgeRoot?: string | undefined;
  /** forge's `single_line_statement_blocks`: `multi` always breaks a block, and `single` never where it fits. */
  readonly blocks?: string | undefined;
  readonly options: Options & Required<Pick<Options, 'printWidth' | 'tabWidth' | 'useTabs'>>;
}

/** One step of indentation. */
export function tabOf({ useTabs, tabWidth }: Style['options']): string {
  return useTabs ? '\t' : ' '.repeat(tabWidth);
}

export async function styleOf(file: SourceFile, build: Build, mayRunForge: boolean): Promise<Style> {
  const config = await prettierConfigOf(file.path, build.root);
  const forgeRoot = mayRunForge && build.tool === 'foundry' && !config?.knowsSolidity ? build.root : undefined;
  if (config && !yieldsToForge(config, build)) {
    const unstated = config.isWhole ? { printWidth: 80, tabWidth: 4, useTabs: false } : habitsOf(file);
    return { tool: 'prettier', forgeRoot, options: { ...unstated, ...config.options } };
  }
  const own = habitsOf(file);
  if (build.fmt) {
    const [blocks] = asStrings(build.fmt.single_line_statement_blocks);
    return { tool: 'forge', forgeRoot, blocks, options: forgeOptions(build.fmt, own) };
  }
  if (build.tool === 'foundry') return { tool: 'forge', forgeRoot, options: { ...own, printWidth: 120 } };
  return { tool: 'prettier', options: own };
}

/** Many Foundry projects keep prettier for their other files, or lie in a repository that does. */
function yieldsToForge({ knowsSolidity, folder }: PrettierConfig, { tool, fmt, root }: Build): boolean {
  return tool === 'foundry' && !knowsSolidity && (fmt !== undefined || !isInside(root, folder));
}

function habitsOf(file: SourceFile): Style['options'] {
  const unit = indentUnit(file);
  const strings = file.tokens.filter(({ kind }) => kind === 'string');
  const isSingle = strings.filter(({ text }) => text.endsWith("'")).length * 2 > strings.length;
  return {
    printWidth: isNarrow(file) ? 80 : 120,
    useTabs: unit.startsWith('\t'),
    tabWidth: unit.startsWith('\t') ? 4 : unit.length,
    singleQuote: isSingle,
    bracketSpacing: file.tokens.some(({ text, end }, index) => {
      const before = file.tokens[index - 1]?.text;
      return text === '{' && (before === 'import' || before === '(') && file.text[end] === ' ';
    }),
  };
}

/** Whether prettier's default width may have been used. It cannot break a string, so a long one says nothing. */
function isNarrow(file: SourceFile): boolean {
  return file.tokens.every(({ text, end }, index) => {
    const endsLine = text === '{' || (text === ';' && file.tokens[index - 1]?.kind !== 'string');
    return !endsLine || end - file.lineStart(end - 1) <= 80;
  });
}

function forgeOptions(fmt: Settings, own: Style['options']): Style['options'] {
  const [quotes] = asStrings(fmt.quote_style);
  return {
    printWidth: typeof fmt.line_length === 'number' ? fmt.line_length : 120,
    tabWidth: typeof fmt.tab_width === 'number' ? fmt.tab_width : 4,
    useTabs: fmt.style === 'tab',
    singleQuote: quotes === 'preserve' ? own.singleQuote : quotes === 'single',
    bracketSpacing: fmt.bracket_spacing === true,
  };
}
