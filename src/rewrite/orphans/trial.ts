// What the project would lose without an import, found by taking it out and asking again.
import { filesWith, scriptsOf } from '../../analysis/program/facts.js';
import { Program } from '../../analysis/program/program.js';
import { buildableWith, otherPipelinesOf, settingsFor } from '../../analysis/semantics/compilers.js';
import { importsOf } from '../../analysis/semantics/imports.js';
import { brokenFileNaming } from '../../analysis/semantics/inheritance.js';
import { refusal, type Refusal } from '../../analysis/semantics/refusals.js';
import { lookupInFile } from '../../analysis/semantics/scopes.js';
import { SourceFile } from '../../syntax/source-file.js';
import type { Edit } from '../edits.js';
import { Revision } from '../revision.js';
import { importsIn, namesUsedIn } from './names.js';

/** Foundry's ways to get a contract by the name of its artifact. */
const ARTIFACT_CHEATCODES = ['deployCode', 'deployCodeTo', 'getCode', 'getDeployedCode'];

export class Trial {
  private readonly file: SourceFile;
  private readonly revised: SourceFile;
  private readonly after: Program;

  /** `names` are those that the import brings in. */
  constructor(
    private readonly program: Program,
    removal: Edit,
    private readonly names: readonly string[],
  ) {
    const file = (this.file = removal.file as SourceFile);
    this.revised = new SourceFile(file.path, new Revision(file, [removal]).text, file.name);
    const files = program.files.map((other) => [other.path, other === file ? this.revised : other] as const);
    this.after = new Program(program.project, new Map(files));
  }

  /** Whether a file has any of the names in it. */
  concerns(user: SourceFile): boolean {
    return this.names.some((name) => user.text.includes(name) && this.scopesSearchedBy(user, name).length > 0);
  }

  /** A name that a file uses and would no longer find, or find fewer overloads of. */
  nameLostBy(user: SourceFile): string | undefined {
    const shrinks = (scope: SourceFile, name: string): boolean =>
      lookupInFile(this.after, this.after.fileAt(scope.path) ?? scope, name).length <
      lookupInFile(this.program, scope, name).length;
    return this.names.find(
      (name) => user.text.includes(name) && this.scopesSearchedBy(user, name).some((scope) => shrinks(scope, name)),
    );
  }

  /** Why the import has to stay, for the sake of the file's importers or of the build. */
  obstacle(importers: readonly SourceFile[]): Refusal | undefined {
    for (const importer of importers) {
      const name = this.nameLostBy(importer);
      if (name) return refusal('observed', `${importer.name} gets \`${name}\` through it`);
    }
    const broken = this.names.map((name) => brokenFileNaming(this.program, name)).find(Boolean);
    if (broken) return refusal('unresolved', `${broken} may need it but does not parse`);
    return this.changeOfCompiler() ?? this.lossOfArtifact();
  }

  /** The files in whose top-level scope `user` looks a name up, by `name`, `import {name} from` or `Module.name`. */
  private scopesSearchedBy(user: SourceFile, name: string): SourceFile[] {
    const { program } = this;
    const isQualified = user.has([`. ${name}`]) || user.comments.some(({ text }) => text.includes(`.${name}`));
    const modules = isQualified
      ? importsOf(program, user)
          .flatMap(importsIn)
          .filter(({ unitAlias }) => unitAlias)
      : [];
    const lists = importsIn(user).filter(({ symbolAliases }) => symbolAliases?.some(([symbol]) => symbol === name));
    const sources = [...modules, ...lists].flatMap(({ file, path }) => program.imported(file, path) ?? []);
    const scopes = namesUsedIn(user).has(name) ? [user, ...sources] : sources;
    return scopes.filter((scope) => importsOf(program, scope).includes(this.file));
  }

  /** The pragma of an imported file may be all that holds a build to its compiler. */
  private changeOfCompiler(): Refusal | undefined {
    const choiceIn = (program: Program, file: SourceFile): string => {
      const all = [settingsFor(program, file), ...otherPipelinesOf(program, file).map(({ settings }) => settings)];
      const newest = buildableWith(program, file).list.at(-1);
      return JSON.stringify(all.map((settings) => ({ ...settings, version: settings.version ?? newest })));
    };
    return choiceIn(this.program, this.file) === choiceIn(this.after, this.revised)
      ? undefined
      : refusal('observed', 'without it the file would be built by another compiler, or with other settings');
  }

  /** A dependency is built only if something imports it, and a test or a script may load it by name. */
  private lossOfArtifact(): Refusal | undefined {
    const { program } = this;
    const kept = new Set(importsOf(this.after, this.revised).map(({ path }) => path));
    const contracts = importsOf(program, this.file)
      .filter((file) => !kept.has(file.path) && program.sourceOf(file).role === 'dependency')
      .flatMap((file) => file.contracts)
      .filter(({ kind, file }) => kind !== 'library' || file.has(['public', 'external']));
    if (contracts.length === 0) return undefined;
    const loaders = [
      ...scriptsOf(program).flatMap((script) => program.textOf(script) ?? []),
      ...filesWith(program, ARTIFACT_CHEATCODES).filter((file) => program.sourceOf(file).role !== 'dependency'),
    ];
    for (const { name } of contracts) {
      const loader = loaders.find(({ text }) => text.includes(name));
      if (loader) return refusal('test', `it has the compiler build ${name}, which ${loader.name} may load`);
    }
    return undefined;
  }
}
