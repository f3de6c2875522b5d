// What code seems to check, going by its signs and spellings.
import type { Callable, Node, Statement } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import { findAll } from '../../syntax/walk.js';
import { canComplete } from '../flow/paths.js';
import { partsOf, requirementsOf, whyAlwaysMet, type Requirement } from '../flow/requirements.js';
import type { Program } from '../program/program.js';
import { callablesWith, modifiersNamedBy, tokenTextsOf } from '../semantics/spelling.js';

/**
 * The conditions that some code may set on getting to `goals`: its requirements, an `if` that leaves by any way, and an
 * `if` around a goal or a modifier's `_`.
 */
export function guardsIn(program: Program, code: Node, goals: readonly Node[], orAny: boolean): Requirement[] {
  return findAll(code, 'IfStatement', 'ExpressionStatement').flatMap((statement) => {
    if (statement.type !== 'IfStatement') return requirementsOf(program, statement, orAny);
    const { condition, trueBody, falseBody } = statement;
    const leadsOn = (branch: Statement | null): boolean =>
      !!branch &&
      (tokenTextsOf(branch).includes('_') || goals.some((goal) => goal.file === branch.file && contains(branch, goal)));
    const turnsAway = (branch: Statement | null): boolean =>
      !!branch && !leadsOn(branch) && !canComplete(program, branch);
    const needs = (taken: Statement | null, other: Statement | null): boolean =>
      turnsAway(other) || (leadsOn(taken) && !leadsOn(other));
    const values = [needs(trueBody, falseBody) ? true : [], needs(falseBody, trueBody) ? false : []].flat();
    return values.flatMap((holds) => partsOf({ statement, condition, holds }, orAny));
  });
}

/** The requirements of a file that are met whenever they are reached, each with the reason. */
export function redundantChecksIn(program: Program, file: SourceFile): (Requirement & { reason: string })[] {
  return callablesWith(file, ['require', 'assert', 'revert'])
    .filter((callable) => mayHoldRedundantCheck(program, callable))
    .flatMap((callable) => findAll(callable, 'IfStatement', 'ExpressionStatement'))
    .flatMap((statement) => requirementsOf(program, statement))
    .flatMap((requirement) => {
      const reason = whyAlwaysMet(program, requirement);
      return reason ? { ...requirement, reason } : [];
    });
}

/** The tokens of each part of each condition in some code, with spaces between and around. */
function spelledConditions(code: Node): { text: string; isCheck: boolean }[] {
  const words = tokenTextsOf(code);
  return words.flatMap((word, start) => {
    if (!['if', 'while', 'require', 'assert'].includes(word) || words[start + 1] !== '(') return [];
    let end = start + 2;
    for (let depth = 0; end < words.length && (depth > 0 || (words[end] !== ')' && words[end] !== ',')); end++) {
      depth += Number(words[end] === '(') - Number(words[end] === ')');
    }
    const isCheck = word === 'require' || word === 'assert' || words.slice(end + 1, end + 3).includes('revert');
    return ` ${words.slice(start + 2, end).join(' ')} `.split(/&&|\|\|/).map((text) => ({ text, isCheck }));
  });
}

/** Alike for `a < b` and `b >= a`, and for `a > 5` and `a != 0`. */
function topicOf(text: string): string {
  const sides = text.split(/ (?:[<>]=?|[=!]=|!) /).map((side) => side.trim());
  return sides
    .filter((side) => !/^\d*$/.test(side))
    .sort()
    .join();
}

const VACUOUS = [' >= 0 ', ' < 0 ', ' 0 <= ', ' sender != address ( 0 ) ', ' sender == address ( 0 ) '];

/** Spares parsing the many functions whose checks have nothing to do with each other. */
function mayHoldRedundantCheck(program: Program, callable: Callable): boolean {
  const conditions = spelledConditions(callable);
  const own = conditions.flatMap(({ text, isCheck }) => (isCheck ? text : []));
  if (own.some((text) => VACUOUS.some((spelling) => text.includes(spelling)))) return true;
  const words = own.some((text) => / (>=|<=?|>) /.test(text)) ? tokenTextsOf(callable) : [];
  const sums = words.flatMap((word, at) => (word === '+' && words[at - 2] === '=' ? ` ${words[at - 3] ?? ''} ` : []));
  if (own.some((text) => text.includes(' + ') || sums.some((sum) => text.includes(sum)))) return true;
  const all = [...conditions, ...modifiersNamedBy(program, callable).flatMap(spelledConditions)];
  const topics = all.map(({ text }) => topicOf(text));
  return own.map(topicOf).some((topic) => topics.indexOf(topic) !== topics.lastIndexOf(topic));
}
