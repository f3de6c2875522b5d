// Lowers a function, and the modifiers around it, to a control-flow graph.
import type { Callable, Expression, FunctionCall, Loop, ModifierInvocation, Node } from '../../syntax/nodes.js';
import type { Statement, TryStatement } from '../../syntax/nodes.js';
import { children, isCallable, ofType, unwrap } from '../../syntax/walk.js';
import type { Graph, Region, Vertex } from './graph.js';

/** What the builder needs to know of the things that a function calls. */
export interface Callees {
  builtinOf(call: Expression): string | undefined;
  /** Undefined stands for a body that is out of sight. */
  versionsOf(modifier: ModifierInvocation): (Callable | undefined)[];
  /** Whether control can go on after some code, and the parts of it that may end the call with success. */
  outcomeOf(code: Node, except: readonly Node[]): { readonly completes: boolean; readonly halts: readonly Node[] };
}

type Content = Partial<Omit<Vertex, 'id' | 'successors' | 'predecessors'>>;
/** The vertices from which control goes on to whatever comes next. Empty in unreachable code. */
type Ends = Vertex[];

/** The function's body, or one version of one of its modifiers. */
interface Layer {
  readonly returns: Ends;
  /** For each `_`, the vertices before and after it. Undefined unless the layer is a modifier around the function. */
  readonly placeholders?: (readonly [Vertex, Vertex])[];
}

export function buildGraph(root: Node, callees: Callees): Graph {
  return new Builder(callees).build(root);
}

function connect(sources: Ends, target: Vertex): void {
  for (const source of sources) {
    source.successors.push(target);
    target.predecessors.push(source);
  }
}

function isShortCircuit(node: Node): boolean {
  return node.type === 'BinaryOperation' && (node.operator === '&&' || node.operator === '||');
}

function hasBranch(node: Node): boolean {
  return node.type === 'Conditional' || isShortCircuit(node) || children(node).some(hasBranch);
}

class Builder {
  private readonly vertices: Vertex[] = [];
  private readonly regions = new Map<Node, Region>();
  private readonly evaluations = new Map<Node, Vertex[]>();
  private readonly halts: Ends = [];
  private readonly reverts: Ends = [];
  private ends: Ends = [];
  private layer: Layer = { returns: [] };
  /** How many expressions around this one have operands that may be evaluated before it or after it. */
  private unordered = 0;
  private loop = { breaks: [] as Ends, continues: [] as Ends };

  constructor(private readonly callees: Callees) {}

  build(root: Node): Graph {
    const entry = this.add();
    if (isCallable(root)) this.modified(root, root.modifiers);
    else this.value(root);
    const returned = this.add();
    const [halted, reverted] = [this.add({}, this.halts), this.add({}, this.reverts)];
    const { vertices, regions, evaluations } = this;
    return { vertices, entry, returned, halted, reverted, regions, evaluations };
  }

  private add(content: Content = {}, after = this.ends): Vertex {
    const vertex: Vertex = { code: [], ...content, id: this.vertices.length, successors: [], predecessors: [] };
    this.vertices.push(vertex);
    connect(after, vertex);
    this.ends = [vertex];
    return vertex;
  }

  private jump(target: Ends): void {
    target.push(...this.ends);
    this.ends = [];
  }

  /** Runs each path from its own start, and goes on from where they meet. */
  private fork(...paths: (readonly [Ends, () => void])[]): void {
    this.ends = paths.flatMap(([start, path]) => {
      this.ends = start;
      path();
      return this.ends;
    });
  }

  /** The rest of the function is lowered once, and every `_` of every version of the first modifier leads through it. */
  private modified(callable: Callable, [first, ...rest]: readonly ModifierInvocation[]): void {
    if (!first) {
      this.within({ returns: [] }, callable.body);
      return;
    }
    for (const argument of first.arguments) this.perhaps([argument]);
    const [start, placeholders] = [this.ends, [] as (readonly [Vertex, Vertex])[]];
    const lower = (version: Callable | undefined) => (): void => {
      if (version) {
        this.add({ declares: version.parameters });
        this.within({ returns: [], placeholders }, version.body);
        return;
      }
      // It may run the function any number of times.
      const unknown = this.add({ code: [first] });
      placeholders.push([unknown, unknown]);
    };
    const versions = this.callees.versionsOf(first);
    this.fork(...versions.map((version) => [start, lower(version)] as const));
    // With no version it names a base contract, whose constructor has run already.
    if (versions.length === 0) {
      this.ends = start;
      this.modified(callable, rest);
      return;
    }
    const finished = this.ends;
    this.add(
      {},
      placeholders.map(([before]) => before),
    );
    this.modified(callable, rest);
    const done = this.add();
    for (const [, after] of placeholders) connect([done], after);
    this.ends = finished;
  }

  private within(layer: Layer, body: Statement | null): void {
    this.layer = layer;
    if (body) this.statement(body);
    this.ends = [...this.ends, ...layer.returns];
  }

  private statement(node: Statement): void {
    const [last, ...more] = this.ends;
    const entry = last?.id === this.vertices.length - 1 && more.length === 0 && !last.node ? last : this.add();
    this.lower(node);
    const exit = this.add();
    if (!this.layer.placeholders) this.regions.set(node, { entry, exit });
  }

  private lower(node: Statement): void {
    switch (node.type) {
      case 'Block':
        for (const inner of node.statements) this.statement(inner);
        break;
      case 'UncheckedStatement':
        this.statement(node.block);
        break;
      case 'IfStatement': {
        const [whenTrue, whenFalse] = this.test(node.condition);
        const { trueBody, falseBody } = node;
        this.fork(
          [whenTrue, () => this.statement(trueBody)],
          [whenFalse, () => (falseBody ? this.statement(falseBody) : undefined)],
        );
        break;
      }
      case 'ForStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        this.repeated(node);
        break;
      case 'TryStatement':
        this.attempt(node);
        break;
      case 'ExpressionStatement':
        this.effect(node.expression);
        break;
      case 'VariableDeclarationStatement':
        if (node.initialValue) this.value(node.initialValue);
        this.add({ declares: ofType(node.variables, 'VariableDeclaration') });
        break;
      case 'BreakStatement':
      case 'ContinueStatement':
        this.jump(node.type === 'BreakStatement' ? this.loop.breaks : this.loop.continues);
        break;
      case 'InlineAssemblyStatement':
        this.evaluate(node);
        break;
      default:
        this.value(node);
        if (node.type !== 'EmitStatement')
          this.jump(node.type === 'ReturnStatement' ? this.layer.returns : this.reverts);
    }
  }

  /** The condition is lowered twice, so that a path which skips the loop differs from one which leaves it. */
  private repeated(node: Loop): void {
    const test = (): readonly [Ends, Ends] => (node.condition ? this.test(node.condition) : [this.ends, []]);
    if (node.type === 'ForStatement' && node.init) this.statement(node.init);
    const [entering, skipping] = node.type === 'DoWhileStatement' ? [this.ends, []] : test();
    const breaks = skipping.length > 0 ? [this.add({ skips: node }, skipping)] : [];
    const head = this.add({}, entering);
    const outer = this.loop;
    this.loop = { breaks, continues: [] };
    this.statement(node.body);
    this.add({}, [...this.ends, ...this.loop.continues]);
    this.loop = outer;
    if (node.type === 'ForStatement' && node.step) this.effect(node.step);
    const [again, leaving] = test();
    connect(again, head);
    this.ends = [...breaks, ...leaving];
  }

  private attempt({ expression, returnParameters, body, catchClauses }: TryStatement): void {
    this.value(expression, { isCaught: true });
    const start = this.ends;
    this.fork(
      ...[{ parameters: returnParameters, body }, ...catchClauses].map(
        (clause) =>
          [
            start,
            (): void => {
              this.add({ declares: clause.parameters });
              this.statement(clause.body);
            },
          ] as const,
      ),
    );
  }

  /** An expression whose value is not used. */
  private effect(node: Expression): void {
    const { placeholders } = this.layer;
    const builtin = this.callees.builtinOf(node);
    if (placeholders && node.type === 'Identifier' && node.name === '_')
      placeholders.push([this.add(), this.add({}, [])]);
    else if (builtin === 'require' || builtin === 'assert') this.check(node as FunctionCall);
    else {
      this.value(node);
      if (builtin === 'revert') this.jump(this.reverts);
    }
  }

  /** The message of a `require` is evaluated whatever the condition gives, before it or after it. */
  private check(call: FunctionCall): void {
    const [condition, ...others] = call.arguments;
    const messages = others.filter(({ type }) => type !== 'StringLiteral');
    if (!condition) return;
    if (messages.length > 0) this.perhaps([condition]);
    for (const message of messages) this.value(message);
    const [whenTrue, whenFalse] = this.test(condition);
    this.reverts.push(...whenFalse);
    this.ends = whenTrue;
    this.perhaps(messages);
    this.note(call, this.add({ node: call }));
  }

  /** Evaluates a condition. Gives the ends at which it is true, and those at which it is false. */
  private test(condition: Expression): readonly [Ends, Ends] {
    const node = unwrap(condition);
    const isNegation = node.type === 'UnaryOperation' && node.operator === '!';
    if (node.type === 'BooleanLiteral' || isNegation || isShortCircuit(node)) this.note(node, this.add());
    if (node.type === 'BooleanLiteral') return node.value ? [this.ends, []] : [[], this.ends];
    if (isNegation) {
      const [whenTrue, whenFalse] = this.test(node.subExpression);
      return [whenFalse, whenTrue];
    }
    if (node.type === 'BinaryOperation' && isShortCircuit(node)) {
      const [leftTrue, leftFalse] = this.test(node.left);
      this.ends = node.operator === '&&' ? leftTrue : leftFalse;
      const [whenTrue, whenFalse] = this.test(node.right);
      return node.operator === '&&'
        ? [whenTrue, [...leftFalse, ...whenFalse]]
        : [[...leftTrue, ...whenTrue], whenFalse];
    }
    this.value(node);
    const start = this.ends;
    const outcome = (holds: boolean): Ends => [this.add({ assumes: { condition: node, holds } }, start)];
    return [outcome(true), outcome(false)];
  }

  private value(node: Node, { isCaught = false } = {}): void {
    if (isShortCircuit(node)) this.ends = this.test(node as Expression).flat();
    else if (node.type === 'Conditional') {
      this.note(node, this.add());
      const [whenTrue, whenFalse] = this.test(node.condition);
      this.fork([whenTrue, () => this.value(node.trueExpression)], [whenFalse, () => this.value(node.falseExpression)]);
    } else {
      const operands = children(node);
      const branching = operands.filter(hasBranch);
      for (const operand of branching) {
        this.perhaps(operands.filter((other) => other !== operand));
        this.unordered++;
        this.value(operand);
        this.unordered--;
      }
      this.evaluate(node, branching, isCaught);
    }
  }

  /** Code that may run at this point, or at another. */
  private perhaps(code: readonly Node[]): void {
    if (code.length === 0) return;
    const vertex = this.add({ code });
    if (code.some((node) => this.callees.outcomeOf(node, []).halts.length > 0)) this.halts.push(vertex);
  }

  /** The operands in `lowered` have vertices of their own already. The call of a `try` `isCaught`: control outlives its revert. */
  private evaluate(node: Node, lowered: readonly Node[] = [], isCaught = false): void {
    const { completes, halts } = this.callees.outcomeOf(node, lowered);
    const vertex = this.add({ code: [node], node, halts });
    this.note(node, vertex);
    if (halts.length > 0) this.halts.push(vertex);
    // In `f(ok ? 1 : fail(), x)` it is not sure that `ok` holds where `x` is evaluated.
    if (!completes && !isCaught && this.unordered === 0) this.jump(this.reverts);
  }

  private note(node: Node, vertex: Vertex): void {
    if (!this.layer.placeholders) this.evaluations.set(node, [...(this.evaluations.get(node) ?? []), vertex]);
  }
}
