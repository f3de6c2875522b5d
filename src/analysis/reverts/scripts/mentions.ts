import { dirname, resolve } from 'node:path';
import { readScript, ReadOnlyFile, type Script } from '../../../project/scripts.js';
import type { Span, TextFile } from '../../../syntax/text.js';
import { scriptsOf, workingFolder } from '../../program/facts.js';
import { oncePerProgram, type Program } from '../../program/program.js';
import { attemptAt } from './attempts.js';
import { chaiExpectationOf, type ChaiExpectation } from './chai.js';
import { Instances } from './instances.js';
import { matcherAt, suiteOf, type Suite } from './matchers.js';
import { searchExpectationOf, type SearchExpectation } from './searches.js';
import { stringsIn, type ScriptString } from './strings.js';
import { treeOf, type ScriptTree } from './tree.js';

export interface ScriptMention {
  readonly at: Span;
  readonly chai?: ChaiExpectation | undefined;
  readonly search?: SearchExpectation | undefined;
}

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
  readonly instances: Instances;
  readonly suite: Suite;
}

/** Wherever it lies, a file with these words checks reverts. */
const EXPECTS_REVERTS = /revertedWith|rejectedWith|expectRevert/;

const indexOf = oncePerProgram((program): Index => {
  const files = new Map<TextFile, Script>();
  for (const script of scriptsOf(program)) {
    const file = program.textOf(script);
    if (file) files.set(file, { ...script, isTest: script.isTest || EXPECTS_REVERTS.test(file.text) });
  }
  const trees = [...files].flatMap(([file, { isTest }]) => (isTest && treeOf(file)) || []);
  const tables = new Map(trees.flatMap((tree) => tablesOf(tree, files.get(tree.file) as Script)));
  for (const script of tables.values()) {
    const file = readScript(script, workingFolder(program));
    if (file) files.set(file, script);
  }
  return {
    files,
    strings: stringsIn(trees),
    instances: new Instances(trees),
    suite: suiteOf(trees),
  };
});

/** The JSON files that a test loads, which may be tables of messages. */
function tablesOf({ file, nodes }: ScriptTree, { build }: Script): [string, Script][] {
  return nodes.flatMap((node): [string, Script][] => {
    if (node.type !== 'StringLiteral' || !/^\.\.?\/.*\.json$/.test(node.value)) return [];
    const path = resolve(dirname(file.path), node.value);
    return [[path, { path, build, isTest: false }]];
  });
}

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
export function scriptMentionsOf(program: Program, message: string, constants: readonly string[]): ScriptMention[] {
  const { files, strings, instances, suite } = indexOf(program);
  const inTests = strings
    .filter((string) => mayMatch(string, message))
    .flatMap(({ tree, node, value }): ScriptMention[] => {
      const at = tree.spanOf(node);
      const { build } = files.get(tree.file) as Script;
      const matcher = typeof value === 'string' ? matcherAt(tree, node, build, suite) : undefined;
      if (matcher?.library === 'hardhat' && value !== message) return [];
      if (!matcher || tree.file instanceof ReadOnlyFile) return [{ at }];
      const attempt = attemptAt(tree, matcher.promise, instances);
      if (matcher.library === 'hardhat') return [{ at, chai: chaiExpectationOf(tree, matcher, attempt, build) }];
      return [
        { at, search: searchExpectationOf(program, { expected: String(value), message }, matcher, attempt, build) },
      ];
    });
  const elsewhere = [...files].flatMap(([file, { isTest }]) => {
    const quoted = ['"', "'", '`'].map((quote) => quote + message.replaceAll(quote, `\\${quote}`) + quote);
    if (!isTest) return quoted.flatMap((phrase) => spanOfPhrase(file, phrase));
    const phrases = treeOf(file) ? [] : message.includes(' ') ? [message] : [...quoted, `: ${message}`];
    return [...phrases, ...constants].flatMap((phrase) => spanOfPhrase(file, phrase));
  });
  return [...inTests, ...elsewhere.map((at) => ({ at }))];
}
