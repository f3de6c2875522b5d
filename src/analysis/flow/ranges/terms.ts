// Integer expressions that are spelled alike, and whose names mean the same, share one term within a function.
import type { Expression, Node, VariableDeclaration } from '../../../syntax/nodes.js';
import { findAll, unwrap } from '../../../syntax/walk.js';
import { mayAssign, mayChange } from '../../effects/effects.js';
import { memoized, type Program } from '../../program/program.js';
import { typeOfVariable } from '../../semantics/declared-types.js';
import { typeOf } from '../../semantics/expression-types.js';
import { declarationOf } from '../../semantics/references.js';
import type { Refusal } from '../../semantics/refusals.js';
import { tokenTextsOf } from '../../semantics/spelling.js';
import { rangeOfType } from '../../semantics/types.js';
import type { Term } from './constraints.js';

export type Subject = Expression | VariableDeclaration;

/** Stands for the value that its subject has at whatever point is in question. */
export interface NamedTerm extends Term {
  readonly subject: Subject;
}

export function isNamed(term: Term): term is NamedTerm {
  return 'subject' in term;
}

export function mayChangeTerm(program: Program, code: readonly Node[], { subject }: NamedTerm): Refusal | undefined {
  return subject.type === 'VariableDeclaration' ? mayAssign(program, code, subject) : mayChange(program, code, subject);
}

/** Equal for two subjects if they have one value at any point. */
export const keyOf: (program: Program, subject: Subject) => string = memoized((program, subject: Subject): string => {
  const place = (node: Node | undefined): string => (node ? `${node.file.path}@${node.start}` : '');
  if (subject.type === 'VariableDeclaration') return `${subject.name} ${place(subject)}`;
  const node = unwrap(subject);
  if (node.type === 'MemberAccess') return `${keyOf(program, node.expression)}.${node.memberName}`;
  const meanings = findAll(node, 'Identifier').map((name) => place(declarationOf(program, name)));
  return [...tokenTextsOf(node), ...meanings].join(' ');
});

/** Undefined unless the subject is an integer that keeps its value until something is written, unlike `f()`. */
const rangeIfSteady = memoized((program, subject: Subject): Term | undefined => {
  const isVariable = subject.type === 'VariableDeclaration';
  const type = isVariable ? typeOfVariable(program, subject) : typeOf(program, subject);
  return type?.kind === 'integer' && (isVariable || !mayChange(program, [], subject)) ? rangeOfType(type) : undefined;
});

export class Terms {
  private readonly byKey = new Map<string, NamedTerm>();

  constructor(readonly program: Program) {}

  of(subject: Subject): NamedTerm | undefined {
    const range = rangeIfSteady(this.program, subject);
    if (!range) return undefined;
    const key = keyOf(this.program, subject);
    if (!this.byKey.has(key)) this.byKey.set(key, { ...range, subject });
    return this.byKey.get(key);
  }

  /** Undefined if the function never asks for the length. */
  lengthOf(array: Expression): NamedTerm | undefined {
    return this.byKey.get(`${keyOf(this.program, array)}.length`);
  }
}
