// Follows revert data through the statements of Solidity.
import type {
  Callable,
  Loop,
  ModifierDefinition,
  Node,
  TryStatement,
  VariableDeclaration,
} from '../../syntax/nodes.js';
import { callableOf, children, findAll, ofType } from '../../syntax/walk.js';
import { versionsOf } from '../semantics/compilers.js';
import { lookup } from '../semantics/scopes.js';
import { Read, type Exit, type Frame } from './frame.js';
import { runAssembly } from './in-assembly.js';
import { evaluate, evaluateOperands, runMissingCode, runUntracedCode } from './in-expressions.js';
import { isPlaceholder, modifiersFor } from './modifiers.js';
import { CLEAN, either, joined, partOf, tuple, WHOLE, type Taint } from './taint.js';

/** Each override and each further `_` multiplies the runs of the body. */
const MAX_BODY_RUNS = 1000;

/**
 * Runs a function as Solidity does: its first modifier, with the other modifiers and the body at each `_`. Undefined if
 * no path both meets the failure and returns.
 */
export function runCallable(frame: Frame, callable: Callable): Exit | undefined {
  const { program } = frame;
  const { modifiers, parameters, returnParameters } = callable;
  let bodyRuns = 0;

  const runFrom = (index: number): void => {
    const use = modifiers[index];
    if (!use) {
      if (++bodyRuns > MAX_BODY_RUNS) throw new Read(callable);
      new Statements(frame).runBody(callable);
      return;
    }
    const given = evaluateOperands(frame, use.arguments);
    const inner = (): void => {
      // At a second `_`, via-IR starts from the first values again, and the legacy pipeline goes on with the last.
      const first = parameters.map((variable) => [variable, frame.get(variable)] as const);
      for (const variable of returnParameters) frame.set(variable, either(frame.get(variable), CLEAN));
      runFrom(index + 1);
      for (const [variable, value] of first) frame.set(variable, either(frame.get(variable), value));
    };
    const bodies = modifiersFor(program, use);
    if (bodies.length > 0) {
      frame.fork(...bodies.map((modifier) => () => runModifier(frame, modifier, given, inner)));
      return;
    }
    frame.demand(use, given);
    const isBase = lookup(program, use.name, use)[0]?.type === 'ContractDefinition';
    (isBase ? runUntracedCode : runMissingCode)(frame, use);
    inner();
    if (!isBase) runMissingCode(frame, use);
  };

  runFrom(0);
  if (!frame.state?.hasFailed) return undefined;
  return { result: tuple(returnParameters.map((variable) => frame.get(variable))), residue: joined(frame.state) };
}

function runModifier(frame: Frame, modifier: ModifierDefinition, given: readonly Taint[], inner: () => void): void {
  for (const [index, parameter] of modifier.parameters.entries()) frame.set(parameter, given[index] ?? CLEAN);
  // In `f() m(a) m(b)`, each `m` has its own variables.
  const variables = findAll(modifier, 'VariableDeclaration');
  new Statements(frame, () => frame.shadowing(variables, inner)).runBody(modifier);
}

class Statements {
  constructor(
    private readonly frame: Frame,
    /** Runs what a `_` stands for. */
    private readonly runPlaceholder?: () => void,
  ) {}

  runBody({ body }: Callable): void {
    this.frame.catching('return', () => this.execute(body));
  }

  private execute(node: Node | null): void {
    const { frame } = this;
    if (!node || !frame.runs(node)) return;
    switch (node.type) {
      case 'Block':
        for (const statement of node.statements) this.execute(statement);
        // Before 0.5.0 a local outlived its block.
        if (!versionsOf(frame.program, node.file).allFrom('0.5.0')) break;
        for (const { variables } of ofType(node.statements, 'VariableDeclarationStatement')) {
          for (const variable of variables) if (variable) frame.set(variable, CLEAN);
        }
        break;
      case 'VariableDeclarationStatement':
        this.bind(node.variables, node.initialValue ? evaluate(frame, node.initialValue) : CLEAN);
        break;
      case 'IfStatement':
        frame.branch(
          node.condition,
          evaluate(frame, node.condition),
          () => this.execute(node.trueBody),
          () => this.execute(node.falseBody),
        );
        break;
      case 'ForStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        this.loop(node);
        break;
      case 'TryStatement':
        this.attempt(node);
        break;
      case 'ReturnStatement':
        if (node.expression) this.bind(callableOf(node)?.returnParameters ?? [], evaluate(frame, node.expression));
        frame.jump('return');
        break;
      case 'BreakStatement':
        frame.jump('break');
        break;
      case 'ContinueStatement':
        frame.jump('continue');
        break;
      case 'InlineAssemblyStatement':
        runAssembly(frame, node);
        break;
      case 'UncheckedStatement':
        this.execute(node.block);
        break;
      default:
        if (isPlaceholder(node)) this.runPlaceholder?.();
        else for (const part of children(node)) evaluate(frame, part);
        if (node.type === 'RevertStatement' || node.type === 'ThrowStatement') frame.halt();
    }
  }

  private bind(variables: readonly (VariableDeclaration | null)[], value: Taint): void {
    for (const [index, variable] of variables.entries()) if (variable) this.frame.set(variable, partOf(value, index));
  }

  private loop(loop: Loop): void {
    const { frame } = this;
    const { condition, body } = loop;
    const test = (): void => {
      if (condition) frame.breakUnless(condition, evaluate(frame, condition));
    };
    if (loop.type === 'ForStatement') this.execute(loop.init);
    frame.loop(() => {
      if (loop.type !== 'DoWhileStatement') test();
      frame.catching('continue', () => this.execute(body));
      if (loop.type === 'DoWhileStatement') test();
      else if (loop.type === 'ForStatement' && loop.step) evaluate(frame, loop.step);
    });
  }

  private attempt(statement: TryStatement): void {
    const { frame } = this;
    const { expression, returnParameters, body, catchClauses } = statement;
    const result = evaluate(frame, expression);
    const succeed = (): void => {
      this.bind(returnParameters, result);
      this.execute(body);
    };
    const handlers = catchClauses.map((clause) => (): void => {
      const isCaughtHere = frame.arrival?.node === statement && clause.kind === null;
      if (isCaughtHere) frame.arrive();
      this.bind(clause.parameters, isCaughtHere ? WHOLE : CLEAN);
      this.execute(clause.body);
    });
    frame.fork(succeed, ...handlers);
  }
}
