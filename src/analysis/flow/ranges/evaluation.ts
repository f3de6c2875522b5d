// What the value of an expression, or the outcome of a comparison, adds to the constraints.
import type { Conditional, Expression, Node } from '../../../syntax/nodes.js';
import { unwrap } from '../../../syntax/walk.js';
import type { Program } from '../../program/program.js';
import { convertedValue } from '../../semantics/calls.js';
import { integerValue, isChecked, type Bounds } from '../../semantics/constants.js';
import { commonType } from '../../semantics/conversions.js';
import { OPPOSITES, typeOf } from '../../semantics/expression-types.js';
import { fillsWord, rangeOfType } from '../../semantics/types.js';
import { Constraints, larger, ZERO, type Term } from './constraints.js';
import { mayChangeTerm, Terms } from './terms.js';

/** A condition with the value `holds`, as a comparison that is true and has one of `==`, `!=`, `>` and `>=`. */
export function comparisonOf(condition: Expression, holds: boolean): [Expression, string, Expression] | undefined {
  const node = unwrap(condition);
  if (node.type !== 'BinaryOperation' || !(node.operator in OPPOSITES)) return undefined;
  const operator = holds ? node.operator : (OPPOSITES[node.operator] ?? '');
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  return operator.startsWith('<') ? [right, operator.replace('<', '>'), left] : [left, operator, right];
}

function isWithin(inner: Bounds, outer: Bounds): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export interface Setting {
  readonly terms: Terms;
  /** The code that may run while the expressions are evaluated, their own included. */
  readonly meanwhile: readonly Node[];
  /** Whether the expressions are known not to have reverted, so that a checked `a - b` shows `a >= b`. */
  readonly haveCompleted: boolean;
}

export class Evaluation {
  private readonly program: Program;
  private readonly temporaries: Term[] = [];
  known: Constraints;

  constructor(
    known: Constraints,
    readonly setting: Setting,
  ) {
    this.known = known.copy();
    this.program = setting.terms.program;
  }

  /** A term for a value that has no name, or whose name may come to stand for another. */
  temporary({ min, max }: Bounds): Term {
    const term = { min, max };
    this.temporaries.push(term);
    return term;
  }

  /** What is known once the temporaries are gone. */
  result(): Constraints {
    for (const term of this.temporaries) this.known.forget(term);
    return this.known;
  }

  /** Undefined unless the expression is an integer. */
  valueOf(expression: Expression): Term | undefined {
    const { program } = this;
    const { terms, meanwhile } = this.setting;
    const node = unwrap(expression);
    const type = typeOf(program, node);
    if (type?.kind !== 'integer' && type?.kind !== 'numberLiteral') return undefined;
    const isLength = node.type === 'MemberAccess' && node.memberName === 'length';
    const constant = isLength ? fixedLengthOf(program, node.expression) : undefined;
    const value = constant ?? integerValue(program, node);
    if (value !== undefined) return this.temporary({ min: value, max: value });
    if (type.kind !== 'integer') return undefined;

    const named = terms.of(node);
    const term = named && !mayChangeTerm(program, meanwhile, named) ? named : this.temporary(rangeOfType(type));
    const converted = convertedValue(program, node);
    if (converted) this.assign(term, this.valueOf(converted));
    else if (node.type === 'Conditional') this.choose(term, node);
    else if (node.type === 'BinaryOperation')
      this.operate(term, node, node.operator, this.valueOf(node.left), this.valueOf(node.right));
    return term;
  }

  /** `target` has the value of `source` if that fits its type. Otherwise a conversion cuts it, and nothing is known. */
  assign(target: Term, source: Term | undefined): void {
    if (source && this.fits(source, target)) this.known.relate(target, source, ZERO);
  }

  /** `result` is `a operator b`, worked out at `at`. */
  operate(result: Term, at: Node, operator: string, a: Term | undefined, b: Term | undefined): void {
    if (!a || !b || !this.fits(a, result) || !this.fits(b, result)) return;
    const { known } = this;
    const { haveCompleted } = this.setting;
    const [left, right] = [known.difference(a), known.difference(b)];
    const isExact = (exact: Bounds): boolean => {
      const holds = isWithin(exact, result) || (haveCompleted && isChecked(this.program, at));
      if (holds) known.relate(result, ZERO, exact);
      return holds;
    };
    if (operator === '+' && isExact({ min: left.min + right.min, max: left.max + right.max })) {
      known.relate(result, a, right);
      known.relate(result, b, left);
    }
    if (operator === '-' && isExact(known.difference(a, b))) known.relate(a, result, right);
    if (left.min < 0n || right.min < 0n) return;

    if (operator === '*') isExact({ min: left.min * right.min, max: left.max * right.max });
    if (operator === '/') isExact({ min: left.min / larger(right.max, 1n), max: left.max / larger(right.min, 1n) });
    if (!['/', '%', '&', '>>'].includes(operator)) return;
    known.add(result, ZERO, 0n);
    known.add(a, result, 0n);
    if (operator === '&') known.add(b, result, 0n);
    if (operator === '%' && (haveCompleted || right.min > 0n)) known.add(b, result, 1n);
  }

  /** Takes it that a condition has the value `holds`. */
  assume(condition: Expression, holds: boolean): void {
    const [a, operator, b] = this.compare(condition, holds) ?? [];
    if (!a || !b) return;
    const { known } = this;
    if (operator === '==') known.relate(a, b, ZERO);
    else if (operator !== '!=') known.add(a, b, operator === '>' ? 1n : 0n);
    else if (known.margin(a, b) >= 0n) known.add(a, b, 1n);
    else if (known.margin(b, a) >= 0n) known.add(b, a, 1n);
  }

  /** Whether a condition is sure to have the value `holds`. */
  proves(condition: Expression, holds: boolean): boolean {
    const [a, operator, b] = this.compare(condition, holds) ?? [];
    if (!a || !b) return false;
    const { min, max } = this.known.difference(a, b);
    if (operator === '==') return min >= 0n && max <= 0n;
    return operator === '>=' ? min >= 0n : min > 0n || (operator === '!=' && max < 0n);
  }

  private compare(condition: Expression, holds: boolean): [Term, string, Term] | undefined {
    const [left, operator, right] = comparisonOf(condition, holds) ?? [];
    if (!left || !operator || !right) return undefined;
    const types = [typeOf(this.program, left), typeOf(this.program, right)] as const;
    // Whatever a 256-bit integer can be compared with lies in its range.
    const type = types.includes(undefined) ? types.find(fillsWord) : commonType(this.program, ...types);
    if (type?.kind !== 'integer') return undefined;
    const range = rangeOfType(type);
    const [a, b] = [this.valueOf(left) ?? this.temporary(range), this.valueOf(right) ?? this.temporary(range)];
    return isWithin(a, range) && isWithin(b, range) ? [a, operator, b] : undefined;
  }

  private fits(term: Term, range: Bounds): boolean {
    return isWithin(term, range) || isWithin(this.known.difference(term), range);
  }

  /** `a < b ? a : b` is at most `a`, and at most `b`. */
  private choose(result: Term, { condition, trueExpression, falseExpression }: Conditional): void {
    const branch = (holds: boolean, value: Expression): Constraints => {
      const evaluation = new Evaluation(this.known, this.setting);
      evaluation.assume(condition, holds);
      evaluation.assign(result, evaluation.valueOf(value));
      return evaluation.result();
    };
    this.known = branch(true, trueExpression).join(branch(false, falseExpression));
  }
}

/** What follows from some conditions alone, each with the value `holds`, wherever they stand. */
export function supposing(program: Program, conditions: readonly Expression[], holds: boolean): Evaluation {
  const evaluation = new Evaluation(new Constraints(), {
    terms: new Terms(program),
    meanwhile: [],
    haveCompleted: true,
  });
  for (const condition of conditions) evaluation.assume(condition, holds);
  return evaluation;
}

export function fixedLengthOf(program: Program, array: Expression): bigint | undefined {
  const type = typeOf(program, array);
  return type?.kind === 'fixedBytes' ? BigInt(type.size) : type?.kind === 'array' ? type.length : undefined;
}
