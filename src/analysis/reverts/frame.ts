// One function's run on the paths that follow a failed call: its state, and the ways in which paths part and meet.
import type { Callable, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { placeholdersIn } from './modifiers.js';
import type { Program } from '../program/program.js';
import { CLEAN, isAtMost, isClean, isSameState, joined, merged, valueOf } from './taint.js';
import type { Residue, State, Taint, Variable } from './taint.js';

/** Thrown at the first use of revert data that is not known to be safe. */
export class Read extends Error {
  constructor(readonly node: Node) {
    super('revert data is read');
  }
}

/** Where revert data comes into a function: a call that fails, or an expression that gives what was caught elsewhere. */
export interface Arrival {
  readonly node: Node;
  readonly value: Taint;
  readonly residue: Residue;
}

/** How a function ends on the paths that do not revert. */
export interface Exit {
  readonly result: Taint;
  readonly residue: Residue;
}

/** What a frame needs from the analysis of the whole program. */
export interface Surroundings {
  readonly program: Program;
  /** Runs a function. Undefined if it never returns. */
  enter(callee: Callable, given: readonly Taint[], residue: Residue): Exit | undefined;
  /** Takes note that a state variable may hold the data. */
  stored(variable: VariableDeclaration): void;
}

export type Jump = 'break' | 'continue' | 'return' | 'leave';

export class Frame {
  private readonly jumps = new Map<Jump, State | undefined>();

  constructor(
    readonly surroundings: Surroundings,
    /** Undefined where no path leads. */
    public state: State | undefined,
    readonly arrival?: Arrival,
    /** How many ways to the arrival are passed over. A modifier with two `_` makes two, and each gets its own run. */
    private waysToSkip = 0,
  ) {}

  /** Whether some way to the arrival was taken. */
  get hasArrived(): boolean {
    return this.waysToSkip < 0;
  }

  get program(): Program {
    return this.surroundings.program;
  }

  /** Whether `node` has to be looked at: until the call has failed, only the way to it does. */
  runs(node: Node): boolean {
    if (!this.state || this.state.hasFailed) return this.state !== undefined;
    return (!!this.arrival && contains(node, this.arrival.node)) || placeholdersIn(node).length > 0;
  }

  get(variable: Variable): Taint {
    return this.state?.variables.get(variable) ?? CLEAN;
  }

  set(variable: Variable, taint: Taint): void {
    if (!this.state?.hasFailed) return;
    const variables = new Map(this.state.variables);
    if (taint === CLEAN) variables.delete(variable);
    else variables.set(variable, taint);
    this.update({ variables });
  }

  update(change: Partial<State>): void {
    this.state &&= { ...this.state, ...change };
  }

  /** The value of the arrival. In a loop that still holds data from an earlier iteration, the call may also succeed. */
  arrive(): Taint {
    if (!this.state || !this.arrival) return CLEAN;
    if (!this.state.hasFailed && this.waysToSkip-- !== 0) return CLEAN;
    const { value, residue } = this.arrival;
    const isStale = this.state.regions.size > 0 || ![...this.state.variables.values()].every(isClean);
    this.update({ hasFailed: true, ...joined(this.state, residue) });
    const loosened = (taint: Taint): Taint =>
      taint.kind === 'tuple' ? { ...taint, parts: taint.parts.map(loosened) } : isClean(taint) ? CLEAN : taint;
    return isStale ? loosened(value) : value;
  }

  /** Takes `node` for a reader unless each of `taints` is clean or of an `allowed` kind. */
  demand(node: Node, taints: readonly Taint[], ...allowed: Taint['kind'][]): void {
    if (this.state && !taints.every((taint) => isAtMost(taint, ...allowed))) throw new Read(node);
  }

  /** Runs `code` with the present values of `variables` put aside, since it may use their names for its own. */
  shadowing<T>(variables: readonly Variable[], code: () => T): T {
    const hidden = variables.map((variable) => [variable, this.get(variable)] as const);
    const result = code();
    for (const [variable, value] of hidden) this.set(variable, value);
    return result;
  }

  halt(): void {
    this.state = undefined;
  }

  /** Runs each of `paths` from the present state, and goes on from where they meet. */
  fork(...paths: (() => void)[]): void {
    const start = this.state;
    const ends = paths.map((path) => {
      this.state = start;
      path();
      return this.state;
    });
    this.state = merged(...ends);
  }

  /** To branch on the size itself is to ask whether there is any data. */
  branch(node: Node, condition: Taint, whenTrue: () => void, whenFalse: () => void = () => undefined): void {
    this.demand(node, [condition], 'size');
    const value = valueOf(condition);
    if (value === undefined) this.fork(whenTrue, whenFalse);
    else (value === 0n ? whenFalse : whenTrue)();
  }

  /** The test of a loop. */
  breakUnless(node: Node, condition: Taint): void {
    this.branch(
      node,
      condition,
      () => undefined,
      () => this.jump('break'),
    );
  }

  jump(kind: Jump): void {
    this.jumps.set(kind, merged(this.jumps.get(kind), this.state));
    this.halt();
  }

  /** Runs `code`, whose jumps of this kind lead to its end. */
  catching(kind: Jump, code: () => void): void {
    const outer = this.jumps.get(kind);
    this.jumps.delete(kind);
    code();
    this.state = merged(this.state, this.jumps.get(kind));
    this.jumps.set(kind, outer);
  }

  /** Repeats `iteration`, which ends the loop by a `break`, until the state at its start stays the same. */
  loop(iteration: () => void): void {
    this.catching('break', () => {
      for (let head: State | undefined; !isSameState(head, (head = merged(head, this.state)));) {
        this.state = head;
        iteration();
      }
      this.halt();
    });
  }
}
