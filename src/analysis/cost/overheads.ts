// A local costs a few gas on a path that never reads it again. Several in one function must stay within the tolerance
// together, those of an earlier run included, or a second run would add what the first had left. What the present run
// has saved on a path may pay for them: a cached length for a local in its loop.
import { isLoop } from '../../syntax/nesting.js';
import type { Callable, Identifier, Loop, Node, NodeOf, VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { closest, findAll } from '../../syntax/walk.js';
import { accessTo, valuesIn } from '../effects/storage-accesses.js';
import type { Holder } from '../flow/holders.js';
import { outcomesOf } from '../flow/paths.js';
import type { Program } from '../program/program.js';
import { THIS_PROGRAM } from '../program/reads.js';
import type { Compiler } from '../semantics/compilers.js';
import { referencesTo, variableOf } from '../semantics/references.js';
import { mayRepeat } from './iterations.js';
import { leastGain, TOLERANCE, worstCase, type Saving } from './path-gas.js';
import { overheadOf, priceOfLocal, priceOfRead, WARM_READ } from './prices.js';
import { reloadsOf } from './reloads.js';

/** The gas that the fixes of one function may still lose, with one compiler. */
export class GasBudget {
  private readonly granted: Saving[] = [];
  private losses: Saving[] | undefined;
  private balance: Saving[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly callable: Callable,
    private readonly compiler: Compiler,
    private readonly holders: () => readonly Holder[],
  ) {}

  /** Whether a fix may have this least gain each time that its statement starts. */
  allows(worst: Saving): boolean {
    if (worst.gas >= 0 || worst.gas < -TOLERANCE) return worst.gas >= 0;
    const { program } = this;
    const floor = mayRepeat(program, this.callable) ? 0 : -TOLERANCE;
    const fits = (others: Saving[]): boolean => leastGain(program, [...others, ...this.granted, worst]) >= floor;
    const isOwn = ({ node }: Holder): boolean => node.type === 'VariableDeclaration' && isOfThisRun(program, node);
    return (
      fits((this.losses ??= this.holders().flatMap((holder) => this.boundedLossesTo(holder)))) ||
      fits(
        (this.balance ??= this.holders().flatMap((it) => (isOwn(it) ? this.savingsOf(it) : this.boundedLossesTo(it)))),
      )
    );
  }

  grant(worst: Saving): void {
    if (worst.gas < 0) this.granted.push(worst);
  }

  /** A loss in each iteration is either paid for in each, or not of our making. */
  private boundedLossesTo(holder: Holder): Saving[] {
    return this.lossesTo(holder).filter((loss) => leastGain(this.program, [loss]) > -Infinity);
  }

  /** What a local that the function has already may lose against reading storage at each of its uses. */
  private lossesTo({ node: local, origins }: Holder): Saving[] {
    const statement = local.parent;
    if (local.type !== 'VariableDeclaration' || statement?.type !== 'VariableDeclarationStatement') return [];
    const { program, compiler } = this;
    const overhead =
      origins[0]?.mode === 'read'
        ? priceOfLocal(program, origins[0].node, compiler)
        : overheadOf('assignment', compiler);
    const uses = referencesTo(program, local).map((at) => ({ at, gas: WARM_READ }));
    const gain = worstCase(program, [{ at: statement, gas: -WARM_READ - overhead }, ...uses]);
    const isUsedAgain =
      uses.length > 1 || findAll(statement.parent ?? statement, 'ForStatement', 'WhileStatement').length > 0;
    const loss = (isUsedAgain && gain === -overhead ? overhead : 0) + this.guardOpenedBy(statement);
    return loss > 0 ? [{ at: statement, gas: -loss }] : [];
  }

  /** What a local of this run has changed: each of its uses was a read of storage. */
  private savingsOf(holder: Holder): Saving[] {
    const { program, compiler } = this;
    const { node: local, origins } = holder;
    const [first] = origins;
    if (local.type !== 'VariableDeclaration' || !local.parent || !first || origins.some(({ mode }) => mode !== 'read'))
      return this.lossesTo(holder);
    const gas = Math.min(WARM_READ, priceOfRead(program, first.node));
    // A fix may have added the use in `T other = local;`.
    const uses = referencesTo(program, local).filter(
      (use) =>
        use.type === 'Identifier' &&
        accessTo(use).mode === 'read' &&
        use.parent?.type !== 'VariableDeclarationStatement',
    );
    const isReload = reloadsOf(program, first.node, uses, compiler);
    return [
      { at: local.parent, gas: -this.guardOpenedBy(local.parent) },
      ...origins.map(({ node }) => ({ at: node, gas: -gas - priceOfLocal(program, node, compiler) })),
      ...uses.filter(isReload).map((at) => ({ at, gas })),
      // A guard stands for the loop's first test only where it fails.
      ...uses.flatMap((use) => blockGuardedBy(use) ?? []).map((at) => ({ at, gas: -gas })),
    ];
  }

  private guardOpenedBy(statement: Node): number {
    return guardedBlockOf(statement.parent?.parent)?.statements[0] === statement
      ? overheadOf('guard', this.compiler)
      : 0;
  }
}

/** The block of `if (…) { T local = value; for (…) … }`. */
function guardedBlockOf(statement: Node | null | undefined): NodeOf<'Block'> | undefined {
  const block =
    statement?.type === 'IfStatement' && statement.trueBody.type === 'Block' ? statement.trueBody : undefined;
  const index = block?.statements.findIndex(({ type }) => type !== 'VariableDeclarationStatement') ?? 0;
  const next = block?.statements[index];
  return next && index > 0 && isLoop(next) ? block : undefined;
}

/** The block that a guard leads to, if this use of a local is in its condition. */
function blockGuardedBy(use: Node): Node | undefined {
  const branch = closest(use, 'IfStatement');
  return branch && contains(branch.condition, use) ? guardedBlockOf(branch) : undefined;
}

function isOfThisRun(program: Program, { name, file }: VariableDeclaration): boolean {
  // The answer rests on the text as it was read, which no other run need share.
  program.reads.note(THIS_PROGRAM);
  return program.sourceOf(file).file?.mentions(name) === false;
}

/**
 * What an `if` around a loop adds to a call that enters it. If this very run has cached the loop's bound, the read that
 * this saves in the second test pays for the `if`.
 */
export function priceOfGuard(program: Program, { condition, body }: Loop, compiler: Compiler): number {
  const isCachedInThisRun = (name: Identifier): boolean => {
    const local = variableOf(program, name);
    const value = local?.parent?.type === 'VariableDeclarationStatement' ? local.parent.initialValue : null;
    const isStored = !!value && valuesIn(program, value).some(([first]) => first?.node === value);
    return !!local && isStored && isOfThisRun(program, local);
  };
  const { jumps, halts } = outcomesOf(program, body);
  const isPaid = !!condition && !jumps && !halts && findAll(condition, 'Identifier').some(isCachedInThisRun);
  return overheadOf('guard', compiler) - (isPaid ? WARM_READ : 0);
}
