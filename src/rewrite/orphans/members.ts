// The constants and private functions whose last use a fix has taken away.
import { digested, filesWith } from '../../analysis/program/facts.js';
import { versionsOf } from '../../analysis/semantics/compilers.js';
import { referencesTo } from '../../analysis/semantics/references.js';
import { refusal, type Refusal } from '../../analysis/semantics/refusals.js';
import type { FunctionDefinition, Node, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import { ofType } from '../../syntax/walk.js';
import type { Change, Orphan } from './orphan.js';
import { removalOf } from './removal.js';

type Member = VariableDeclaration | FunctionDefinition;

function membersOf({ unit, contracts }: SourceFile): Node[] {
  return [unit, ...contracts].flatMap(({ members }) => members);
}

function constantsOf(file: SourceFile): VariableDeclaration[] {
  return ofType(membersOf(file), 'VariableDeclaration').filter(({ mutability }) => mutability === 'constant');
}

/** Only its own contract can name a private member, and any word there that spells it counts. */
function isNamed(member: Member): boolean {
  const { file, name, parent } = member;
  return file.tokensIn(parent ?? file.unit).some((token) => token.text === name && !contains(member, token));
}

function isSameMember(a: Member, b: Member): boolean {
  const ownerOf = ({ parent }: Member): string => (parent?.type === 'ContractDefinition' ? parent.name : '');
  return a.name === b.name && ownerOf(a) === ownerOf(b);
}

export function orphanedPrivateMembers({ program, file, original, dropped }: Change): Orphan[] {
  if (!file.mentions('private')) return [];
  // Before 0.5.17 a private function could override another.
  const hasFunctions = versionsOf(program, file).allFrom('0.5.17');
  const candidatesIn = (version: SourceFile): Member[] =>
    [...constantsOf(version), ...(hasFunctions ? ofType(membersOf(version), 'FunctionDefinition') : [])].filter(
      ({ visibility, name }) => visibility === 'private' && dropped.has(name),
    );
  return candidatesIn(file)
    .filter((member) => !isNamed(member))
    .filter((member) => candidatesIn(original).some((old) => isSameMember(old, member) && isNamed(old)))
    .map((member) => ({
      at: member,
      subject: `\`${member.name}\``,
      names: [member.name],
      removal: newCommentNaming(member, original) ?? removalOf(member, member.name),
    }));
}

/** `fold-constants` keeps a formula as a comment, which means nothing without the constants in it. */
function newCommentNaming({ file, name, parent }: Member, original: SourceFile): Refusal | undefined {
  const comment = file
    .commentsIn(parent ?? file.unit)
    .filter(({ text }) => !text.startsWith('///') && text.split(/[^\w$]+/).includes(name))
    .find(({ text, start }) => !file.startsLine(start) && !original.text.includes(text));
  return comment && refusal('comment', `the comment at ${file.cite(comment)} refers to it`);
}

const sharedConstantNames = digested('shared constants', (file) =>
  constantsOf(file).flatMap(({ name, visibility }) => (visibility === 'private' ? [] : name)),
);

/** The project's other constants, in any file. These are only reported, since they are there for others to use. */
export function orphanedSharedConstants({ program, before, dropped }: Change): Orphan[] {
  const wasUsed = (constant: VariableDeclaration): boolean =>
    constantsOf(before.fileAt(constant.file.path) ?? constant.file).some(
      (old) => isSameMember(old, constant) && referencesTo(before, old).length > 0,
    );
  return filesWith(program, ['constant'])
    .filter((file) => program.sourceOf(file).role !== 'dependency' || program.sourceOf(file).isTarget)
    .filter((file) => sharedConstantNames(file).some((name) => dropped.has(name)))
    .flatMap(constantsOf)
    .filter(({ name, visibility }) => visibility !== 'private' && dropped.has(name))
    .filter((constant) => referencesTo(program, constant).length === 0 && wasUsed(constant))
    .map((constant) => ({
      at: constant,
      subject: `\`${constant.name}\``,
      names: [constant.name],
      removal:
        constant.visibility === 'public'
          ? refusal('observed', 'its getter is part of the ABI; delete it if nothing calls that')
          : refusal('override', 'it is not private; delete it if no code outside the project uses it'),
    }));
}
