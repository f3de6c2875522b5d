// Follows revert data through the statements of inline assembly.
import type { AssemblyCall, AssemblyFunctionDefinition, AssemblyIdentifier } from '../../syntax/nodes.js';
import type { InlineAssemblyStatement, Node } from '../../syntax/nodes.js';
import { ancestors, closest, findAll, ofType } from '../../syntax/walk.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { constantInAssembly } from '../semantics/assembly-constants.js';
import { variableOf } from '../semantics/references.js';
import { isText, locationOf } from '../semantics/types.js';
import { Read, type Frame } from './frame.js';
import { instruction, mayPointAtData } from './in-instructions.js';
import { CLEAN, compared, constant, DERIVED, isClean, partOf, SIZE, tuple, valueOf, WHOLE } from './taint.js';
import type { Taint } from './taint.js';

export function runAssembly(frame: Frame, block: InlineAssemblyStatement): void {
  new Assembly(frame, block).evaluate(block.body);
}

class Assembly {
  private readonly running = new Set<AssemblyFunctionDefinition>();
  /** A call that fails inside a function of assembly is reached through statements that do not contain it. */
  private readonly hidesArrival: boolean;

  constructor(
    private readonly frame: Frame,
    block: InlineAssemblyStatement,
  ) {
    const definition = frame.arrival && closest(frame.arrival.node, 'AssemblyFunctionDefinition');
    this.hidesArrival = definition !== undefined && ancestors(definition).includes(block);
  }

  evaluate(node: Node): Taint {
    const { frame } = this;
    if (!frame.state || !(this.hidesArrival || frame.runs(node))) return CLEAN;
    switch (node.type) {
      case 'AssemblyNumber':
      case 'BooleanLiteral':
        return constant(node.value);
      case 'AssemblyIdentifier':
        return this.identifier(node);
      case 'AssemblyCall':
        return this.call(node);
      case 'StringLiteral':
      case 'AssemblyFunctionDefinition':
        return CLEAN;
      default:
        this.execute(node);
        return CLEAN;
    }
  }

  private execute(node: Node): void {
    const { frame } = this;
    switch (node.type) {
      case 'AssemblyBlock':
        for (const operation of node.operations) this.evaluate(operation);
        for (const { names } of ofType(node.operations, 'AssemblyLocalDefinition')) {
          for (const name of node.parent?.type === 'AssemblyFor' && node.parent.pre === node ? [] : names)
            frame.set(name, CLEAN);
        }
        return;
      case 'AssemblyLocalDefinition': {
        const value = node.expression ? this.evaluate(node.expression) : constant(0n);
        for (const [index, name] of node.names.entries()) frame.set(name, partOf(value, index));
        return;
      }
      case 'AssemblyAssignment': {
        const value = this.evaluate(node.expression);
        for (const [index, name] of node.names.entries()) this.assign(name, partOf(value, index));
        return;
      }
      case 'AssemblyIf':
        frame.branch(node.condition, this.evaluate(node.condition), () => this.evaluate(node.body));
        return;
      case 'AssemblySwitch': {
        const subject = this.evaluate(node.expression);
        // solc wants `default` to come last, so the cases are a chain of comparisons.
        const from = (index: number): void => {
          const next = node.cases[index];
          if (!next) return;
          const matches = next.value ? compared(subject, '==', this.evaluate(next.value)) : constant(true);
          frame.branch(
            node.expression,
            matches,
            () => this.evaluate(next.block),
            () => from(index + 1),
          );
        };
        from(0);
        return;
      }
      case 'AssemblyFor':
        this.evaluate(node.pre);
        frame.loop(() => {
          frame.breakUnless(node.condition, this.evaluate(node.condition));
          frame.catching('continue', () => this.evaluate(node.body));
          this.evaluate(node.post);
        });
        return;
      case 'Break':
        frame.jump('break');
        return;
      case 'Continue':
        frame.jump('continue');
        return;
      default:
        // The labels and the bare stack of old releases.
        throw new Read(node);
    }
  }

  private identifier(node: AssemblyIdentifier): Taint {
    const { frame } = this;
    if (node.name === 'leave') frame.jump('leave');
    if (node.name === 'returndatasize') return frame.state?.hasReturnData ? SIZE : CLEAN;
    const variable = variableOf(frame.program, node);
    const number = variable && constantInAssembly(frame.program, node);
    if (number !== undefined) return constant(number);
    const value = frame.get(variable ?? node.name);
    if (!variable || isClean(value)) return node.member && valueOf(value) !== undefined ? CLEAN : value;
    // Only the pointer of a `bytes` or a `string` in memory leads straight to the data.
    const type = typeOfVariable(frame.program, variable);
    const isDirect = isText(type) && locationOf(type) === 'memory';
    return value.kind === 'whole' && !isDirect ? DERIVED : value;
  }

  private assign(name: AssemblyIdentifier, value: Taint): void {
    const { frame } = this;
    const variable = variableOf(frame.program, name);
    if (!variable) {
      frame.set(name.name, value);
      return;
    }
    const isPointer = locationOf(typeOfVariable(frame.program, variable)) !== undefined;
    // Solidity would take a pointer into the data for a value of its own, and an integer that points at it for a number.
    if (isPointer) frame.demand(name, [value], 'whole');
    if (isPointer) frame.set(variable, mayPointAtData(frame) || !isClean(value) ? WHOLE : CLEAN);
    else frame.set(variable, value.kind === 'whole' ? DERIVED : value);
  }

  private call(node: AssemblyCall): Taint {
    const given = node.arguments
      .toReversed()
      .map((argument) => this.evaluate(argument))
      .reverse();
    const definition = ofType(ancestors(node), 'AssemblyBlock')
      .flatMap(({ operations }) => ofType(operations, 'AssemblyFunctionDefinition'))
      .find(({ name }) => name === node.functionName);
    return definition ? this.enter(definition, given, node) : instruction(this.frame, node, given);
  }

  private enter(definition: AssemblyFunctionDefinition, given: readonly Taint[], at: Node): Taint {
    const { frame } = this;
    if (this.running.has(definition)) throw new Read(at);
    const { parameterNames, returnNames, body } = definition;
    // A function may reuse the name of a local of its caller.
    const own = [
      ...parameterNames,
      ...returnNames,
      ...findAll(body, 'AssemblyLocalDefinition').flatMap((it) => it.names),
    ];
    return frame.shadowing(own, () => {
      for (const [index, name] of parameterNames.entries()) frame.set(name, given[index] ?? CLEAN);
      for (const name of returnNames) frame.set(name, constant(0n));
      this.running.add(definition);
      frame.catching('leave', () => this.evaluate(body));
      this.running.delete(definition);
      return tuple(returnNames.map((name) => frame.get(name)));
    });
  }
}
