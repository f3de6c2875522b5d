// The strings in Solidity code, and which of them can produce a revert message.
import type { Node, VariableDeclaration } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { bytesOfString, type Token } from '../../syntax/tokens.js';
import { ancestors, ofType } from '../../syntax/walk.js';
import { digested, selection } from '../program/facts.js';
import { revertSitesIn } from './messages.js';
import { memoized, oncePerProgram, type Program } from '../program/program.js';
import { referencesTo } from '../semantics/references.js';

export interface Text {
  readonly file: SourceFile;
  readonly token: Token;
  readonly value: string;
}

const textsIn = new WeakMap<SourceFile, Text[]>();

/** Strings that follow one another are one literal, which goes by its first token. */
export function literalsIn(file: SourceFile): Text[] {
  const known = textsIn.get(file);
  if (known) return known;
  const texts: Text[] = [];
  for (const [index, token] of file.tokens.entries()) {
    if (token.kind !== 'string') continue;
    const start = file.tokens[index - 1]?.kind === 'string' ? texts.pop() : undefined;
    texts.push({ file, token: start?.token ?? token, value: (start?.value ?? '') + bytesOfString(token).toString() });
  }
  textsIn.set(file, texts);
  return texts;
}

export const textsOf = digested('strings', (file) => [...new Set(literalsIn(file).map(({ value }) => value))]);

const filesByValue = oncePerProgram((program) => {
  const byValue = new Map<string, SourceFile[]>();
  for (const file of program.files) {
    for (const value of textsOf(file)) if (!byValue.get(value)?.push(file)) byValue.set(value, [file]);
  }
  return byValue;
});

const filesSpelling = selection('spelling', (program, value) => filesByValue(program).get(value) ?? []);

/** The files with a string that holds some text. */
export const filesWithTextAround = selection('around', (program, text) =>
  program.files.filter((file) => textsOf(file).some((value) => value.includes(text))),
);

export function literalAt({ file, token }: Text): Node[] {
  return ofType(file.nodesAt(token), 'StringLiteral');
}

/** The literals that spell a message and the uses of constants that hold it, with the names of those constants. */
export const spellingsOf = memoized((program, message: string): { uses: Node[]; constants: string[] } => {
  const nodes = filesSpelling(program, message)
    .flatMap(literalsIn)
    .filter(({ value }) => value === message)
    .flatMap(literalAt);
  const constants = new Set<VariableDeclaration>();
  const uses: Node[] = [];
  for (const node of nodes) {
    const { parent } = node;
    if (parent?.type !== 'VariableDeclaration' || parent.mutability !== 'constant') uses.push(node);
    else if (!constants.has(parent)) {
      constants.add(parent);
      nodes.push(...referencesTo(program, parent));
    }
  }
  const isPublic = ({ visibility }: VariableDeclaration): boolean => visibility === 'public';
  return { uses, constants: [...constants].filter(isPublic).map(({ name }) => name) };
});

export function isRaised(program: Program, node: Node): boolean {
  const around = [node, ...ancestors(node)];
  return revertSitesIn(program, node.file).some(({ argument }) => around.includes(argument));
}

/** Every place that may give the message to a caller: a `require`, but also an argument of a library's function. */
export function producersOf(program: Program, message: string): Node[] {
  return spellingsOf(program, message).uses.filter(
    (node) => program.sourceOf(node.file).role !== 'support' || isRaised(program, node),
  );
}
