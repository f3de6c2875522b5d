// A local costs a few gas on a path that never reads it again. Several in one function must stay within the tolerance
// together, those of an earlier run included, or a second run would add what the first had left.
import { isLoop } from '../../syntax/nesting.js';
import type { Callable, Identifier, Loop, Node } from '../../syntax/nodes.js';
import { findAll } from '../../syntax/walk.js';
import { valuesIn } from '../effects/storage-accesses.js';
import { THIS_PROGRAM } from '../program/reads.js';
import { outcomesOf } from '../flow/paths.js';
import type { Holder } from '../flow/holders.js';
import type { Program } from '../program/program.js';
import type { Compiler } from '../semantics/compilers.js';
import { referencesTo, variableOf } from '../semantics/references.js';
import { mayRepeat } from './iterations.js';
import { leastGain, TOLERANCE, worstCase, type Saving } from './path-gas.js';
import { overheadOf, WARM_READ } from './prices.js';

/** The gas that the fixes of one function may still lose, with one compiler. */
export class GasBudget {
  private losses: Saving[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly callable: Callable,
    private readonly compiler: Compiler,
    private readonly holders: () => readonly Holder[],
  ) {}

  /** Whether a fix may have this least gain each time that its statement starts. */
  allows(worst: Saving): boolean {
    if (worst.gas >= 0) return true;
    if (worst.gas < -TOLERANCE || mayRepeat(this.program, this.callable)) return false;
    return leastGain(this.program, [...this.spent(), worst]) >= -TOLERANCE;
  }

  grant(worst: Saving): void {
    if (worst.gas < 0) this.spent().push(worst);
  }

  private spent(): Saving[] {
    this.losses ??= this.holders()
      .flatMap((holder) => this.lossesTo(holder))
      // A loss in each iteration is not of our making.
      .filter((loss) => leastGain(this.program, [loss]) > -Infinity);
    return this.losses;
  }

  /** What a local that the function has already may lose against reading storage at each of its uses. */
  private lossesTo({ node: local, origins }: Holder): Saving[] {
    const statement = local.parent;
    if (local.type !== 'VariableDeclaration' || statement?.type !== 'VariableDeclarationStatement') return [];
    const { program, compiler } = this;
    const overhead = overheadOf(origins[0]?.mode === 'read' ? 'local' : 'assignment', compiler);
    const uses = referencesTo(program, local).map((at) => ({ at, gas: WARM_READ }));
    const gain = worstCase(program, [{ at: statement, gas: -WARM_READ - overhead }, ...uses]);
    const isUsedAgain =
      uses.length > 1 || findAll(statement.parent ?? statement, 'ForStatement', 'WhileStatement').length > 0;
    const own = isUsedAgain && gain === -overhead ? overhead : 0;
    const loop = loopGuardedWith(statement);
    const loss = own + (loop ? priceOfGuard(program, loop, compiler) : 0);
    return loss === 0 ? [] : [{ at: statement, gas: -loss }];
  }
}

/** The loop of `if (…) { T local = value; for (…) … }`, given that declaration. */
function loopGuardedWith(statement: Node): Loop | undefined {
  const block = statement.parent;
  if (block?.type !== 'Block' || block.parent?.type !== 'IfStatement' || block.statements[0] !== statement)
    return undefined;
  const next = block.statements.find(({ type }) => type !== 'VariableDeclarationStatement');
  return next && isLoop(next) ? next : undefined;
}

/**
 * What an `if` around a loop adds to a call that enters it. If this very run has cached the loop's bound, the read that
 * this saves in the second test pays for the `if`.
 */
export function priceOfGuard(program: Program, { condition, body, file }: Loop, compiler: Compiler): number {
  const isCachedInThisRun = (name: Identifier): boolean => {
    const declaration = variableOf(program, name)?.parent;
    const value = declaration?.type === 'VariableDeclarationStatement' ? declaration.initialValue : null;
    if (!value || !valuesIn(program, value).some(([first]) => first?.node === value)) return false;
    // The answer rests on the text as it was read, which no other run need share.
    program.reads.note(THIS_PROGRAM);
    return program.sourceOf(file).file?.mentions(name.name) === false;
  };
  const { jumps, halts } = outcomesOf(program, body);
  const isPaid = !!condition && !jumps && !halts && findAll(condition, 'Identifier').some(isCachedInThisRun);
  return overheadOf('guard', compiler) - (isPaid ? WARM_READ : 0);
}
