// Connects the changed text with the instructions that came from it, through solc's source maps.
import type { Node } from '../../syntax/nodes.js';
import { ParseError, SourceFile } from '../../syntax/source-file.js';
import { contains, type Range } from '../../syntax/text.js';
import { ancestors, children, findAll, isCallable, isStateVariable } from '../../syntax/walk.js';
import type { CompiledSource } from '../compilation.js';
import { CHANGED, NEAR, UNSEEN, type Build, type Program } from './build.js';
import { widthOf } from './interpreter.js';
import { literalsOf } from './literals.js';

/** In UTF-16 units. */
export interface Place extends Range {
  readonly path: string;
}

/** A range of source, and its instructions in every contract. */
interface Site extends Range {
  readonly instructions: [Program, pc: number][];
}

/** What shows that a place ran. */
interface Witnesses {
  /** Any instruction of these. */
  readonly sites: readonly Site[];
  /** Or the deployment of any of these, for a state variable without code. */
  readonly derivedContracts?: readonly string[];
  readonly callable?: Node | undefined;
}

export class Coverage {
  /** The ids of the contracts whose deployment was compared. */
  readonly deployed = new Set<string>();
  /** The numbers in the functions that changed. */
  readonly closeNumbers: readonly bigint[];
  private readonly sites: ReadonlyMap<string, readonly Site[]>;
  private readonly files = new Map<string, SourceFile>();
  private readonly targets: readonly (Witnesses & { readonly path: string })[];

  constructor(
    private readonly build: Build,
    changed: readonly Place[],
  ) {
    this.sites = sitesOf(build);
    this.targets = changed.map((place) => ({ ...this.witnessesOf(place), path: place.path }));
    for (const { sites } of this.targets) mark(sites, CHANGED);
    const texts = new Set(this.targets.map(({ callable }) => callable?.file.textOf(callable) ?? ''));
    this.closeNumbers = literalsOf([...texts].map((text) => ({ path: '', file: '', text }))).numbers;
  }

  ran(place: Place): boolean {
    return this.holds(this.witnessesOf(place));
  }

  /** Marks the functions whose changed lines have yet to run, and counts those lines in one contract. */
  aimAt(id: string): number {
    const contract = this.build.contracts.get(id);
    const isOwn = ({ instructions }: Site): boolean =>
      instructions.some(([program]) => program.bytecode === contract?.runtime);
    const open = this.targets.filter((target) => !this.holds(target) && target.sites.some(isOwn));
    if (contract) {
      const { marks } = this.build.programOf(contract, 'runtime');
      marks.forEach((bits, pc) => (marks[pc] = bits & ~NEAR));
    }
    for (const { path, callable } of open) if (callable) mark(this.sitesIn(path, callable), NEAR);
    return open.length;
  }

  private holds({ sites, derivedContracts = [] }: Witnesses): boolean {
    const hasRun = ({ instructions }: Site): boolean =>
      instructions.some(([{ marks }, pc]) => !((marks[pc] ?? UNSEEN) & UNSEEN));
    return sites.some(hasRun) || derivedContracts.some((id) => this.deployed.has(id));
  }

  private sitesIn(path: string, range: Range): Site[] {
    return (this.sites.get(path) ?? []).filter((site) => contains(range, site));
  }

  private witnessesOf(place: Place): Witnesses {
    const source = this.build.compilation.sources.find(({ path }) => path === place.path);
    if (!source) return { sites: [] };
    try {
      const file = this.files.get(source.path) ?? new SourceFile(source.path, source.text);
      this.files.set(source.path, file);
      return this.witnessesIn(file, place);
    } catch (error) {
      // solc has accepted the file, so its source map is still good.
      if (error instanceof ParseError) return { sites: this.sitesIn(place.path, place) };
      throw error;
    }
  }

  private witnessesIn(file: SourceFile, place: Place): Witnesses {
    const tokens = file.tokensIn(place);
    const range = { start: tokens[0]?.start ?? place.start, end: tokens.at(-1)?.end ?? place.end };
    const node = innermost(file.unit, range);
    const line = [node, ...ancestors(node)];
    const callable = line.find(isCallable);
    const codeOf = (part: Range): Site[] => ownCode(this.sitesIn(file.path, part), node);

    const variable = line.find((next) => next.type === 'VariableDeclaration' && isStateVariable(next));
    if (variable?.type === 'VariableDeclaration' && variable.parent) {
      if (variable.initialValue) return { sites: codeOf(variable) };
      // It takes its value when the contract is deployed. Code from a contract gets into another only by inheritance.
      const derivedContracts = this.sitesIn(file.path, variable.parent).flatMap(({ instructions }) =>
        instructions.map(([{ contract }]) => contract.id),
      );
      return { sites: [], derivedContracts: [...new Set(derivedContracts)] };
    }
    const own = codeOf(range);
    if (own.length > 0 || !callable) return { sites: own, callable };
    // The place has no code of its own: it is part of a statement, a gap between two, or in a function's header.
    for (const around of line.slice(0, line.indexOf(callable) + 1)) {
      const sites =
        around.type === 'Block'
          ? (neighbours(around.statements, range)
              .map(codeOf)
              .find(({ length }) => length) ?? [])
          : codeOf(around);
      if (sites.length > 0 || around.type === 'Block') return { sites, callable };
    }
    return { sites: [], callable };
  }
}

function mark(sites: readonly Site[], bit: number): void {
  for (const { instructions } of sites) for (const [{ marks }, pc] of instructions) marks[pc] = (marks[pc] ?? 0) | bit;
}

function innermost(node: Node, range: Range): Node {
  // A deletion at the end of a statement is not part of it, but one at the end of a declaration is.
  const holds = (child: Node): boolean =>
    contains(child, range) && (range.end > range.start || node.type !== 'Block' || range.start < child.end);
  const child = children(node).find(holds);
  return child ? innermost(child, range) : node;
}

/** The statements of a block that can only run by passing `range`, else the one that leads up to it. */
function neighbours(statements: readonly Node[], range: Range): Node[] {
  const following = statements.filter(({ start }) => start >= range.end);
  return following.length > 0 ? following : statements.filter(({ end }) => end <= range.start).slice(-1);
}

/**
 * The optimizer merges equal blocks, and the one that stays runs for all of them. Those are chiefly the exits of
 * functions and the bodies of reverts, so they count only where there is nothing else.
 */
function ownCode(sites: readonly Site[], node: Node): Site[] {
  if (sites.length === 0) return [];
  const reverts = findAll(node, 'RevertStatement');
  const definitions = findAll(node, 'FunctionDefinition', 'ModifierDefinition', 'ContractDefinition');
  const own = sites.filter(
    (site) =>
      !reverts.some((revert) => contains(revert, site)) &&
      !definitions.some((definition) => contains(site, definition)),
  );
  return own.length > 0 ? own : [...sites];
}

/** By the path of the source. */
function sitesOf(build: Build): Map<string, Site[]> {
  const { sources, contracts } = build.compilation;
  const bySource = sources.map(() => new Map<number, Site>());
  for (const program of contracts.flatMap((contract) => [
    build.programOf(contract, 'creation'),
    build.programOf(contract, 'runtime'),
  ])) {
    const { object, sourceMap } = program.bytecode;
    let [pc, start, length, index] = [0, 0, 0, -1];
    for (const item of sourceMap ? sourceMap.split(';') : []) {
      const fields = item.split(':');
      if (fields[0]) start = Number(fields[0]);
      if (fields[1]) length = Number(fields[1]);
      if (fields[2]) index = Number(fields[2]);
      const sites = bySource[index];
      if (sites && length > 0) {
        const key = start * 2 ** 26 + length;
        const site = sites.get(key) ?? { start, end: start + length, instructions: [] };
        sites.set(key, site);
        site.instructions.push([program, pc]);
      }
      pc += widthOf(parseInt(object.slice(2 * pc, 2 * pc + 2), 16));
    }
  }
  return new Map(
    sources.map((source, index) => [source.path, inUnits(source, [...(bySource[index]?.values() ?? [])])]),
  );
}

/** From UTF-8 bytes to UTF-16 units. */
function inUnits({ text }: CompiledSource, sites: Site[]): Site[] {
  if (Buffer.byteLength(text) === text.length) return sites;
  const offsets: number[] = [];
  let offset = 0;
  for (const character of text) {
    for (let bytes = Buffer.byteLength(character); bytes > 0; bytes--) offsets.push(offset);
    offset += character.length;
  }
  return sites.map((site) => ({ ...site, start: offsets[site.start] ?? offset, end: offsets[site.end] ?? offset }));
}
