// Formats the units that edits touched, each to the width that is left where it stands.
import type { SourceFile } from '../../syntax/source-file.js';
import type { Range } from '../../syntax/text.js';
import { replace, type Edit } from '../edits.js';
import { forgeInlineIf, forgeLines, withForgeTuples } from './forge.js';
import { formatFragment, unwrapped, wrapped } from './fragments.js';
import { meansTheSame } from './meaning.js';
import { runForgeFmt } from './real-forge.js';
import { oneLineOf, simpleLinesOf } from './simple.js';
import { tabOf, type Style } from './style.js';
import { unitsAt, type Unit } from './units.js';

const UNBOUNDED = 10_000;

class Formatter {
  private readonly tab: string;

  constructor(
    private readonly file: SourceFile,
    private readonly style: Style,
    private readonly compiler: string,
  ) {
    this.tab = tabOf(style.options);
  }

  /** The unit's new lines, without the indentation that they share. */
  async format(unit: Unit): Promise<string[] | undefined> {
    const { node, isHeader, isNew } = unit;
    const { tool, blocks } = this.style;
    const asOne = (): Promise<string[] | undefined> => this.lines(unit, this.file.textOf(unit));
    if (node.type !== 'IfStatement' || isHeader) return asOne();
    // A body on a line of its own invites mistakes without braces. prettier adds none, so only a new one gets them.
    if (tool === 'prettier' && !isNew) return asOne();
    const mayFit = (oneLineOf(unit, this.file.textOf(unit), this.style.options)?.length ?? 0) <= this.widthAt(unit);
    const lines = tool === 'prettier' && mayFit ? await asOne() : undefined;
    if (lines?.length === 1) return lines;

    const { trueBody } = node;
    const statement = (trueBody.type === 'Block' && trueBody.statements[0]) || trueBody;
    const header = `${this.file.text.slice(unit.start, trueBody.start).trimEnd()} {`;
    const [top, body] = await Promise.all([
      this.lines({ ...unit, isHeader: true }, header),
      this.lines({ ...unit, node: statement }, this.file.textOf(statement), 1),
    ]);
    if (!top || !body) return lines;
    const inline = tool === 'forge' ? forgeInlineIf(node, top, body, { width: this.widthAt(unit), blocks }) : undefined;
    return inline ?? [...top, ...body.map((line) => this.tab + line), '}'];
  }

  /** The columns that are left for a unit's first line. */
  private widthAt({ start }: Unit): number {
    return this.style.options.printWidth - this.widthOf(this.file.indentAt(start));
  }

  private widthOf(text: string): number {
    return text.length + (text.split('\t').length - 1) * (this.style.options.tabWidth - 1);
  }

  private async lines(unit: Unit, text: string, depth = 0): Promise<string[] | undefined> {
    const { printWidth, tabWidth } = this.style.options;
    const width = this.widthAt(unit) - depth * tabWidth;
    if (this.style.tool === 'prettier') return this.prettier(unit, text, width);
    const flat = (await this.prettier(unit, text, UNBOUNDED))?.map(withForgeTuples);
    const known = flat?.length === 1 ? forgeLines(unit, flat[0] ?? '', { width, tab: this.tab, tabWidth }) : undefined;
    if (known?.length === 1) return known;
    const real = await this.forge(unit, text, width);
    if (real ?? known) return real ?? known;
    // Breaks that forge made before are nearer to its style than prettier's would be.
    const [first = '', ...rest] = text.split(/\r\n|\r|\n/);
    const fits = rest.length > 0 && first.length <= width && rest.every((line) => this.widthOf(line) <= printWidth);
    return fits && unit.node.type !== 'IfStatement'
      ? undefined
      : (await this.prettier(unit, text, width))?.map(withForgeTuples);
  }

  private async prettier(unit: Unit, text: string, width: number): Promise<string[] | undefined> {
    const { style, compiler } = this;
    const simple = simpleLinesOf(unit, text, style.options, width);
    if (simple) return simple;
    return this.asFragment(unit, text, width, (fragment, printWidth) =>
      formatFragment(fragment, { isMember: unit.isMember, options: { ...style.options, printWidth }, compiler }),
    );
  }

  private forge(unit: Unit, text: string, width: number): Promise<string[] | undefined> {
    const { forgeRoot } = this.style;
    return this.asFragment(unit, text, width, (fragment, lineLength) => {
      const result = forgeRoot && runForgeFmt(wrapped(fragment, unit.isMember), forgeRoot, lineLength);
      return Promise.resolve(result && unwrapped(result, unit.isMember));
    });
  }

  private async asFragment(
    { isHeader, isMember }: Unit,
    text: string,
    width: number,
    run: (fragment: string, width: number) => Promise<string | undefined>,
  ): Promise<string[] | undefined> {
    const depth = isMember ? 1 : 2;
    // A body of two statements is never folded onto the header's line.
    const tail = isHeader ? '\na;\na;\n}' : '';
    const result = await run(text + tail, Math.max(width + depth * this.style.options.tabWidth, 30));
    if (result === undefined) return undefined;
    // forge has settings of its own, so it need not indent as the file does.
    const margin = result.slice(0, result.length - result.trimStart().length);
    const lines = result
      .split('\n')
      .slice(0, isHeader ? -3 : undefined)
      .map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart()));
    return meansTheSame(wrapped(text + tail, isMember), wrapped(lines.join('\n') + tail, isMember)) ? lines : undefined;
  }
}

/** The edits that format what lies at `ranges`, in order. */
export async function formatStatements(
  file: SourceFile,
  ranges: readonly Range[],
  style: Style,
  compiler: string,
): Promise<Edit[]> {
  const formatter = new Formatter(file, style, compiler);
  const edits = unitsAt(file, ranges, style.blocks === 'single').map(async (unit) => {
    const lines = await formatter.format(unit);
    const indent = file.indentAt(unit.start);
    const text = lines?.map((line, index) => (index > 0 && line ? indent + line : line)).join('\n');
    return text && text !== file.textOf(unit).replace(/\r\n?/g, '\n') ? [replace({ ...unit, file }, text)] : [];
  });
  return (await Promise.all(edits)).flat();
}
