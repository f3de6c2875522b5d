// Decides which error stands for a message in each contract, and where it is declared.
import { oncePerProgram, semantics, tree } from '../../src/toolkit.js';
import type { CustomErrorDefinition, Edit, Program, RevertSite } from '../../src/toolkit.js';
import { commentFor, commentsAbove, documentationFor } from './documentation.js';
import { errorsIn, homeOf, isOpen, routeTo, seenWhole, sharedHomesFor, type Home, type Route } from './homes.js';
import { namesFor } from './naming.js';
import { declarationIn } from './placement.js';

interface Declared {
  readonly name: string;
  readonly message: string;
  readonly home: Home;
  /** Empty if the error exists. */
  readonly declaration: readonly Edit[];
}

/** An error, as one site reaches it. */
export type ErrorFor = Declared & Route;

/** The sites of one message, each with its error. */
export type Conversions = ReadonlyMap<RevertSite, ErrorFor>;

/** The names whose selector shipped code takes. Code that looks for such an error would find it in more places. */
const inspectedNames = oncePerProgram((program) => {
  const files = semantics.shippedAmong(
    program,
    semantics.filesWith(program, ['. selector', 'keccak256', 'encodeWithSignature']),
  );
  return new Set(
    files.flatMap(({ tokens }) =>
      tokens.flatMap(({ kind, text }, index) => {
        if (kind === 'string') return text.slice(-3, -1) === '()' ? text.slice(1, -3) : [];
        return tokens[index + 1]?.text === '.' && tokens[index + 2]?.text === 'selector' ? text : [];
      }),
    ),
  );
});

/** Plans errors one at a time, so that each new name keeps clear of the earlier ones. Bases must come first. */
export class Declarations {
  private readonly byName = new Map<string, Declared[]>();
  private readonly byMessage = new Map<string, Declared[]>();

  constructor(private readonly program: Program) {}

  errorFor(site: RevertSite, message: string): ErrorFor | undefined {
    return (
      this.firstReached(this.byMessage.get(message) ?? [], site) ??
      this.firstReached(this.existing(site, message), site) ??
      this.declareInSharedHome(site, message) ??
      this.declareNearby(site, message)
    );
  }

  private firstReached(errors: readonly Declared[], { call }: RevertSite): ErrorFor | undefined {
    for (const error of errors) {
      const route = routeTo(this.program, error.home, error.name, call);
      if (!route || (route.importing && !this.isFree(error.name, call.file.unit, { except: error }))) continue;
      if (route.importing) this.reserve(error);
      return { ...error, ...route };
    }
    return undefined;
  }

  /** A contract that declares errors itself gets the new one too, and so does one whose list has no room for the name. */
  private declareInSharedHome(site: RevertSite, message: string): ErrorFor | undefined {
    const own = homeOf(site.call);
    const [name] = this.namesFor(site, message, own);
    if (name === undefined || errorsIn(own).length > 0) return undefined;
    for (const home of sharedHomesFor(this.program, site)) {
      const route = isOpen(this.program, home) && routeTo(this.program, home, name, site.call);
      if (route && this.isFree(name, home)) return { ...this.declare(name, site, message, home), ...route };
    }
    return undefined;
  }

  private declareNearby(site: RevertSite, message: string): ErrorFor | undefined {
    const home = homeOf(site.call);
    const planned = this.byMessage.get(message) ?? [];
    // Two bases of one contract cannot both declare a name, so the second borrows the first one's error, or else
    // declares it outside itself.
    const sibling = planned.find((error) => this.meet(error.home, home));
    if (
      sibling?.home.type === 'ContractDefinition' &&
      semantics.lookup(this.program, sibling.home.name, site.call)[0] === sibling.home
    ) {
      return { ...sibling, qualifier: sibling.home.name };
    }
    const { unit } = home.file;
    // Two top-level errors of one name would clash in a file that imports both.
    const isMember = sibling?.home.type === 'ContractDefinition';
    const isElsewhere = isMember && sibling.home.file !== home.file && !this.isHidden(sibling.name, site);
    const isShadowed = isMember && semantics.importersOf(this.program, home.file).includes(sibling.home.file);
    if (isElsewhere && !isShadowed && this.isFree(sibling.name, unit, { except: sibling })) {
      return this.declare(sibling.name, site, message, unit);
    }
    const name = this.namesFor(site, message, home).find((candidate) => this.isFree(candidate, home));
    return name === undefined ? undefined : this.declare(name, site, message, home);
  }

  /** A name that the message has elsewhere comes first. */
  private namesFor({ constant }: RevertSite, message: string, home: Home): string[] {
    const planned = this.byMessage.get(message) ?? [];
    return [...planned.map(({ name }) => name), ...namesFor(message, constant?.name, 'name' in home ? home.name : '')];
  }

  /** Whether a member that the site's contract inherits would hide a top-level error of this name. */
  private isHidden(name: string, { call }: RevertSite): boolean {
    return semantics.lookup(this.program, name, call).length > 0;
  }

  /** Whether declarations in two places could clash or shadow one another. */
  private meet(a: Home, b: Home): boolean {
    if (a.type === 'ContractDefinition' && b.type === 'ContractDefinition')
      return semantics.familyOf(this.program, a).includes(b);
    const [first, second] = [semantics.importersOf(this.program, a.file), semantics.importersOf(this.program, b.file)];
    return first.some((file) => second.includes(file));
  }

  private isFree(name: string, home: Home, { except }: { except?: Declared } = {}): boolean {
    const { program } = this;
    const rivals = (this.byName.get(name) ?? []).filter((error) => error.home !== except?.home);
    if (inspectedNames(program).has(name) || rivals.some((error) => this.meet(error.home, home))) return false;
    return home.type === 'SourceUnit'
      ? semantics.isFreeInFile(program, name, home.file)
      : semantics.isFreeForMember(program, name, home);
  }

  /** The errors nearby that stand for this message already. */
  private existing(site: RevertSite, message: string): Declared[] {
    const own = homeOf(site.call);
    const bases = own.type === 'ContractDefinition' ? semantics.lineageOf(this.program, own).contracts : [];
    const units = [...seenWhole(this.program, own.file)].map(({ unit }) => unit);
    return [...bases, ...units, ...sharedHomesFor(this.program, site)]
      .flatMap(errorsIn)
      .filter((error) => error.parameters.length === 0 && this.standsFor(error, site, message))
      .filter(({ name }) => !inspectedNames(this.program).has(name))
      .map((error) => ({ name: error.name, message, home: homeOf(error), declaration: [] }));
  }

  /** Whether an error is documented as solfix would for this site, or is named by the whole of the message. */
  private standsFor(error: CustomErrorDefinition, site: RevertSite, message: string): boolean {
    const comments = commentsAbove(error);
    const last = comments.at(-1);
    if (last === commentFor(message)) return true;
    if (comments.join('\n').endsWith(documentationFor(site, message)))
      return this.namesFor(site, message, homeOf(error)).includes(error.name);
    // An untagged comment may be another message, as `/// Pool: closed` is to "closed".
    const letters = (text: string): string => text.replace(/[^a-z\d]/gi, '').toLowerCase();
    const isProse = last === undefined || comments.some((comment) => /^\/(\/\/|\*\*)[\s*]*@/.test(comment));
    return isProse && letters(error.name) === letters(message);
  }

  private declare(name: string, site: RevertSite, message: string, home: Home): Declared {
    const declaration = declarationIn(
      home,
      `${documentationFor(site, message)}\nerror ${name}();`,
      tree.callableOf(site.call),
    );
    const error = { name, message, home, declaration };
    this.reserve(error);
    this.byMessage.set(message, [...(this.byMessage.get(message) ?? []), error]);
    return error;
  }

  private reserve(error: Declared): void {
    this.byName.set(error.name, [...(this.byName.get(error.name) ?? []), error]);
  }
}
