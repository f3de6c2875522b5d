import type { CallGas, FunctionGas } from '../findings.js';
import { CHANGED } from './build.js';
import type { Result } from './twins.js';

interface Totals {
  calls: number;
  before: number;
  after: number;
}

/** Adds up the gas of one contract's functions, over calls on which both versions agreed. */
export class GasMeter {
  private readonly functions = new Map<string, { returned: Totals; reverted: Totals; isChanged: boolean }>();

  record({ step, before, after }: Result): void {
    const { signature, isPayable } = step.entry;
    const none = (): Totals => ({ calls: 0, before: 0, after: 0 });
    const figures = this.functions.get(signature) ?? { returned: none(), reverted: none(), isChanged: false };
    this.functions.set(signature, figures);
    figures.isChanged ||= (after.watch.marks & CHANGED) !== 0;
    // These would measure the verifier's own mischief, or the limit that a failing frame burns.
    const isArtificial = !!step.reentry || (step.value > 0n && !isPayable) || before.isUnreliable || before.hasBurntGas;
    if (isArtificial || (before.status !== 'returned' && before.status !== 'reverted')) return;
    const totals = figures[before.status];
    totals.calls++;
    totals.before += before.gas;
    totals.after += after.gas;
  }

  report(): FunctionGas[] {
    return [...this.functions]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([signature, { returned, reverted, isChanged }]) => ({
        signature,
        successful: meanOf(returned),
        reverting: meanOf(reverted),
        isChanged,
      }));
  }
}

function meanOf({ calls, before, after }: Totals): CallGas | null {
  return calls > 0 ? { calls, before: Math.round(before / calls), after: Math.round(after / calls) } : null;
}
