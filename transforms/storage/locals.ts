// The local that stands in for a value: whether there can be one, what it is called, and where it is declared.
import { edit, effects, flow, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Code, Edit, Node, Program, Refusal, VariableDeclaration } from '../../src/toolkit.js';
import { docCommentOverLocal } from '../comments/natspec.js';
import { isNameFor, namesFor } from './names.js';
import type { Local, Proposal, Role, Source } from './proposal.js';

type New = Extract<Source, { kind: 'new' }>;

/** A local that the plan has given out. */
export interface Declared {
  readonly name: string;
  readonly source: New;
}

/**
 * The function's own local for a value, if its content is dead at one side of a statement. It must bear a name that
 * solfix would give, since one such as `balanceBefore` would turn false.
 */
export function reusableAt(
  program: Program,
  { value, holders }: flow.ValueFlow,
  statement: Node,
  side: 'entry' | 'exit',
): VariableDeclaration | undefined {
  return holders
    .flatMap(({ node }) => (node.type === 'VariableDeclaration' && node.start < statement.start ? node : []))
    .findLast(
      (local) =>
        local.parent?.type === 'VariableDeclarationStatement' &&
        tree.contains(local.parent.parent ?? local, statement) &&
        semantics.lookup(program, local.name, statement)[0] === local &&
        isNameFor(program, value, local.name) &&
        !flow.isLiveAt(program, local, statement, side),
    );
}

/** `local` assigned again at a statement, or with no local a new one for the rest of the block. */
export function sourceAt(statement: Node, role: Role, local: VariableDeclaration | undefined): Source {
  return local
    ? { kind: 'reused', local, statement }
    : { kind: 'new', role, statement, scope: statement.parent ?? statement };
}

export function obstacleToLocal(program: Program, { source, value: { value } }: Proposal): Refusal | undefined {
  if (source.kind !== 'new') return undefined;
  const { statement, role, moved } = source;
  // A value that is written takes the place of its statement, under that one's comments.
  const offset =
    role === 'written' && statement.type === 'ExpressionStatement'
      ? statement.start
      : edit.startWithComments(statement);
  const isNamed = moved ?? effects.typeNameOf(program, value, statement);
  return (
    docCommentOverLocal(program, statement, offset) ??
    (isNamed ? undefined : refusal('name', 'its type has no name in this file'))
  );
}

export function localFor(
  program: Program,
  { source, value: { value } }: Proposal,
  declared: readonly Declared[],
): Local {
  if (source.kind !== 'new') {
    const { name } = source.kind === 'held' ? source.holder : source.local;
    return { name, target: name };
  }
  const isFree = (name: string): boolean =>
    semantics.isFreeForLocal(program, name, source.statement) && !isGivenOut(program, name, source, declared);
  const choices = namesFor(program, value, source.role);
  let name = source.moved?.name ?? choices.find(isFree);
  for (let number = 2; !name; number++) name = [`${choices[0] ?? 'value'}${number}`].find(isFree);

  const type = effects.typeNameOf(program, value, source.statement) ?? '';
  if (effects.isEntry(program, value)) return { name, target: `${type} storage ${name}` };
  return { name, target: `${type === 'uint256' ? edit.uintNameIn(value.file) : type} ${name}` };
}

/** A local that moves up keeps its name, which the plan may have given to a new one in a block that it passes. */
export function movesOverNamesake(program: Program, source: Source, declared: readonly Declared[]): boolean {
  return source.kind === 'new' && !!source.moved && isGivenOut(program, source.moved.name, source, declared);
}

function isGivenOut(program: Program, name: string, source: New, declared: readonly Declared[]): boolean {
  return declared.some((other) => other.name === name && scopesOverlap(program, other.source, source));
}

/** Before 0.5.0 every local is in scope throughout its function. */
function scopesOverlap(program: Program, { scope: a }: New, { scope: b }: New): boolean {
  return tree.contains(a, b) || tree.contains(b, a) || !semantics.versionsOf(program, a.file).allFrom('0.5.0');
}

/** Adds a statement above another and above its comments. Several fixes can do so at one place. */
export function declareBefore(statement: Node, declaration: Code): Edit {
  const { file } = statement;
  const start = edit.startWithComments(statement);
  return edit.shared(
    file.startsLine(start)
      ? edit.insert(file, file.lineStart(start), [file.indentAt(start), declaration, '\n'])
      : edit.insert(file, start, [declaration, ' ']),
  );
}
