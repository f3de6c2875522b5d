import { ReadOnlyFile, type Script } from '../../project/scripts.js';
import type { Span, TextFile } from '../../syntax/text.js';
import type { Mention } from '../mentions.js';
import { oncePerProgram, type Program } from '../program.js';
import { chaiExpectationAt } from './chai.js';
import { stringsIn, type ScriptString } from './strings.js';
import { treeOf } from './tree.js';

/** The offset at which `text` has `phrase` as whole words, or -1. */
export function indexOfPhrase(text: string, phrase: string): number {
  const joins = (a = '', b = ''): boolean => /\w\w/.test(a + b);
  for (let at = text.indexOf(phrase); at >= 0; at = text.indexOf(phrase, at + 1)) {
    if (!joins(text[at - 1], phrase[0]) && !joins(phrase.at(-1), text[at + phrase.length])) return at;
  }
  return -1;
}

export function spanOfPhrase(file: TextFile, phrase: string): Span[] {
  const start = indexOfPhrase(file.text, phrase);
  return start < 0 ? [] : [{ file, start, end: start + phrase.length }];
}

interface Index {
  readonly files: ReadonlyMap<TextFile, Script>;
  readonly strings: readonly ScriptString[];
}

const indexOf = oncePerProgram((program): Index => {
  const files = new Map<TextFile, Script>();
  for (const script of program.project.scripts) {
    const file = program.textOf(script);
    if (file) files.set(file, script);
  }
  const trees = [...files].flatMap(([file, { isTest }]) => (isTest && treeOf(file)) || []);
  return { files, strings: stringsIn(trees) };
});

function mayMatch({ value, isExpectation }: ScriptString, message: string): boolean {
  if (typeof value !== 'string') {
    const isSpecific = isExpectation || !value.test('a1 B2');
    const matches =
      value.test(message) ||
      (value.test(`reverted with reason string '${message}'`) && !value.test('reverted with custom error'));
    return isSpecific && matches && (isExpectation || /[a-z]{4}/i.test(value.source));
  }
  if (value === message) return true;
  const part = value.trim();
  if (/\w/.test(part) && message.includes(part)) return isExpectation || (part.includes(' ') && part.length >= 10);
  return indexOfPhrase(value, message) >= 0 && (isExpectation || message.includes(' ') || /revert/i.test(value));
}

/** Where tests and scripts in other languages may expect a message, or use one of the constants that hold it. */
export function scriptMentionsOf(program: Program, message: string, constants: readonly string[]): Mention[] {
  const { files, strings } = indexOf(program);
  const inTests = strings
    .filter((string) => mayMatch(string, message))
    .flatMap(({ tree, node, value }): Mention[] => {
      const script = files.get(tree.file);
      const chai = script && chaiExpectationAt(tree, node, script.build);
      if (chai && value !== message) return [];
      return [{ at: tree.spanOf(node), chai: tree.file instanceof ReadOnlyFile ? undefined : chai }];
    });
  const elsewhere = [...files].flatMap(([file, { isTest }]) => {
    const quoted = ['"', "'", '`'].map((quote) => quote + message + quote);
    if (!isTest) return quoted.flatMap((phrase) => spanOfPhrase(file, phrase));
    const phrases = treeOf(file) ? [] : message.includes(' ') ? [message] : [...quoted, `: ${message}`];
    return [...phrases, ...constants].flatMap((phrase) => spanOfPhrase(file, phrase));
  });
  return [...inTests, ...elsewhere.map((at) => ({ at }))];
}
