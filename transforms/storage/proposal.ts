// What the three transforms that put storage into locals hand to the plan of a function.
import type { Compiler, cost, Edit, Expression, flow, Node, Program, Refusal } from '../../src/toolkit.js';
import type { VariableDeclaration } from '../../src/toolkit.js';

export type Owner = 'cache-array-length' | 'hoist-storage-writes' | 'cache-storage-reads';

/** `read`: it holds what storage held. `written`: it is what gets stored. `length`: a loop runs up to it. */
export type Role = 'read' | 'written' | 'length';

/** Where a proposal's value comes from. */
export type Source =
  /** A local or a global that holds it already. */
  | { readonly kind: 'held'; readonly holder: flow.Holder }
  /** A local that held it earlier and is free to be assigned again, at `statement`. */
  | { readonly kind: 'reused'; readonly local: VariableDeclaration; readonly statement: Node }
  /** A local to be declared at `statement`, and in scope to the end of `scope`. `moved` is one that moves up to there. */
  | {
      readonly kind: 'new';
      readonly role: Role;
      readonly statement: Node;
      readonly scope: Node;
      readonly moved?: VariableDeclaration;
    };

export interface Local {
  readonly name: string;
  /** What stands before the `=`: `uint256 total` for a new local, and `total` for one that is assigned again. */
  readonly target: string;
}

export interface Proposal {
  readonly owner: Owner;
  readonly value: flow.ValueFlow;
  readonly source: Source;
  /** Where the fix is reported. */
  readonly at: Expression;
  /** The expressions that give way to the local. */
  readonly uses: readonly Node[];
  /** Those of them whose read is saved. */
  readonly saved: readonly Node[];
  /** The function's own locals that it reads at a new place, where liveness does not know of it. */
  readonly borrowed?: readonly VariableDeclaration[];
  readonly formerly?: string | undefined;
  /** The least gain of a successful path, or why no path gains. */
  gain(compiler: Compiler): number | Exclude<cost.Verdict, 'saves'>;
  /** When a call would cost more, for the message. */
  readonly whenDearer: string;
  message(name: string): string;
  edits(local: Local): Edit[];
}

export interface Refused {
  readonly owner: Owner;
  readonly at: Node;
  readonly refusal: Refusal;
  readonly reason?: 'no-gain';
}

/** One function as it stands, before any proposal is taken. */
export interface Site {
  readonly program: Program;
  /** The same object for each spelling of one value. */
  flowOf(value: Expression): flow.ValueFlow;
  /** Tells which accesses to a value go to storage although an earlier one has. */
  reloadsOf(value: flow.ValueFlow, compiler: Compiler): (access: Node) => boolean;
  /** Why a proposal could not be made even if it were the only one. */
  obstacleTo(proposal: Proposal): Refusal | undefined;
  lackOfGain(proposal: Proposal): string | undefined;
}
