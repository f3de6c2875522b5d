// Follows revert data through the statements of Solidity.
import type { Callable, Node, TryStatement } from '../../syntax/nodes.js';
import { callableOf, children, ofType } from '../../syntax/walk.js';
import type { Exit, Frame } from './frame.js';
import { runAssembly } from './in-assembly.js';
import { enterCallee, evaluate } from './in-expressions.js';
import { lookup } from '../semantics/scopes.js';
import { CLEAN, partOf, tuple, WHOLE } from './taint.js';

/** Undefined if no path both meets the failure and returns. */
export function runCallable(frame: Frame, callable: Callable): Exit | undefined {
  frame.catching('return', () => {
    for (const use of callable.modifiers) {
      const given = use.arguments.map((argument) => evaluate(frame, argument));
      const modifiers = ofType(lookup(frame.program, use.name, use), 'ModifierDefinition');
      if (modifiers.length === 0) frame.demand(use, given);
      else enterCallee(frame, modifiers, given);
    }
    if (callable.body) execute(frame, callable.body);
  });
  if (!frame.state?.hasFailed) return undefined;
  const result = tuple(callable.returnParameters.map((variable) => frame.get(variable)));
  return { result, hasReturnData: frame.state.hasReturnData };
}

function execute(frame: Frame, node: Node | null): void {
  if (!node || !frame.runs(node)) return;
  switch (node.type) {
    case 'Block':
      for (const statement of node.statements) execute(frame, statement);
      for (const { variables } of ofType(node.statements, 'VariableDeclarationStatement')) {
        for (const variable of variables) if (variable) frame.set(variable, CLEAN);
      }
      return;
    case 'VariableDeclarationStatement': {
      const value = node.initialValue ? evaluate(frame, node.initialValue) : CLEAN;
      for (const [index, variable] of node.variables.entries()) if (variable) frame.set(variable, partOf(value, index));
      return;
    }
    case 'IfStatement': {
      frame.branch(
        node.condition,
        evaluate(frame, node.condition),
        () => execute(frame, node.trueBody),
        () => execute(frame, node.falseBody),
      );
      return;
    }
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement': {
      const { condition, body } = node;
      const test = (): void => {
        if (condition)
          frame.branch(
            condition,
            evaluate(frame, condition),
            () => undefined,
            () => frame.jump('break'),
          );
      };
      if (node.type === 'ForStatement') execute(frame, node.init);
      frame.loop(() => {
        if (node.type !== 'DoWhileStatement') test();
        frame.catching('continue', () => execute(frame, body));
        if (node.type === 'DoWhileStatement') test();
        else if (node.type === 'ForStatement' && node.step) evaluate(frame, node.step);
      });
      return;
    }
    case 'TryStatement': {
      attempt(frame, node);
      return;
    }
    case 'ReturnStatement': {
      const value = node.expression && evaluate(frame, node.expression);
      const results = callableOf(node)?.returnParameters ?? [];
      if (value) for (const [index, variable] of results.entries()) frame.set(variable, partOf(value, index));
      frame.jump('return');
      return;
    }
    case 'BreakStatement': {
      frame.jump('break');
      return;
    }
    case 'ContinueStatement': {
      frame.jump('continue');
      return;
    }
    case 'InlineAssemblyStatement': {
      runAssembly(frame, node);
      return;
    }
    case 'UncheckedStatement': {
      execute(frame, node.block);
      return;
    }
    default:
      for (const part of children(node)) evaluate(frame, part);
      if (node.type === 'RevertStatement' || node.type === 'ThrowStatement') frame.halt();
  }
}

function attempt(frame: Frame, statement: TryStatement): void {
  const { expression, returnParameters, body, catchClauses } = statement;
  const result = evaluate(frame, expression);
  const isTheFailure = frame.arrival?.node === statement;
  const succeed = (): void => {
    for (const [index, variable] of returnParameters.entries()) frame.set(variable, partOf(result, index));
    execute(frame, body);
  };
  const handlers = catchClauses.map((clause) => (): void => {
    const isCaughtHere = isTheFailure && clause.kind === null;
    if (isCaughtHere) frame.arrive();
    for (const variable of clause.parameters) frame.set(variable, isCaughtHere ? WHOLE : CLEAN);
    execute(frame, clause.body);
  });
  frame.fork(succeed, ...handlers);
}
