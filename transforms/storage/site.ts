// Judges one proposal by itself, against its function as that stands.
import { cost, effects, flow, refusal, semantics, tree } from '../../src/toolkit.js';
import type { Callable, Compiler, Expression, Node, Program, Refusal } from '../../src/toolkit.js';
import { lengthsIn } from './lengths.js';
import { obstacleToLocal } from './locals.js';
import { isNameFor } from './names.js';
import type { Proposal, Site } from './proposal.js';

const NO_ROOM = refusal('stack', 'the stack may have no room for another local');

/** Gas depends on the code generator and the optimizer, not on the version. */
function pipelineOf({ optimizer, viaIR }: Compiler): string {
  return `${String(optimizer)} ${String(viaIR)}`;
}

function cached<Key, Value>(
  cache: Map<Key, Map<string, Value>>,
  key: Key,
  compiler: Compiler,
  compute: () => Value,
): Value {
  const known = cache.get(key) ?? new Map<string, Value>();
  const value = known.get(pipelineOf(compiler)) ?? compute();
  cache.set(key, known.set(pipelineOf(compiler), value));
  return value;
}

export class FunctionSite implements Site {
  private readonly flows = new Map<string, flow.ValueFlow[]>();
  private readonly gains = new Map<Proposal, Map<string, ReturnType<Proposal['gain']>>>();
  private readonly reloads = new Map<flow.ValueFlow, Map<string, (access: Node) => boolean>>();
  private readonly bearable = new Map<Proposal, Map<string, boolean | undefined>>();
  private readonly verdicts = new Map<Proposal, string | undefined>();
  private readonly compilers: Compiler[];
  private readonly gas: Map<string, cost.GasBudget>;

  constructor(
    readonly program: Program,
    private readonly callable: Callable,
  ) {
    this.compilers = [
      ...new Map(semantics.compilersOf(program, callable.file).map((it) => [pipelineOf(it), it])).values(),
    ];
    this.gas = this.budgets();
    const { body } = callable;
    for (const accesses of body ? [...effects.valuesIn(program, body), ...effects.entriesIn(program, body)] : []) {
      if (accesses[0]) this.add(new flow.ValueFlow(program, accesses[0].node, accesses));
    }
  }

  flowOf(value: Expression): flow.ValueFlow {
    const { program } = this;
    const isSame = (other: Expression): boolean => effects.isSameExpression(program, other, value);
    const known = this.flows.get(semantics.tokenTextsOf(value).join(' '))?.find((other) => isSame(other.value));
    // The length of an array in memory or in calldata.
    return (
      known ??
      this.add(
        new flow.ValueFlow(
          program,
          value,
          tree.findAll(this.callable, 'MemberAccess').filter(isSame).map(effects.accessTo),
        ),
      )
    );
  }

  reloadsOf(value: flow.ValueFlow, compiler: Compiler): (access: Node) => boolean {
    return cached(this.reloads, value, compiler, () =>
      cost.reloadsOf(
        this.program,
        value.value,
        value.accesses.map(({ node, by }) => by ?? node),
        compiler,
      ),
    );
  }

  demandsOf({ source, uses, borrowed = [] }: Proposal): cost.Demand[] {
    if (source.kind === 'held')
      return source.holder.node.type === 'VariableDeclaration' ? [{ local: source.holder.node, uses }] : [];
    return [
      { local: source.kind === 'new' ? source.statement : source.local, uses },
      ...borrowed.map((local) => ({ local, uses: [source.statement] })),
    ];
  }

  obstacleTo(proposal: Proposal): Refusal | undefined {
    const stack = cost.stackOf(this.program, this.callable);
    if (!this.demandsOf(proposal).every((demand) => stack.allows(demand))) return NO_ROOM;
    return obstacleToLocal(this.program, proposal);
  }

  lackOfGain(proposal: Proposal): string | undefined {
    if (!this.verdicts.has(proposal)) {
      const judge = (compiler: Compiler): cost.Verdict => {
        const gain = this.gainOf(proposal, compiler);
        if (typeof gain !== 'number') return gain;
        const isBearable = cached(this.bearable, proposal, compiler, () =>
          this.gas.get(pipelineOf(compiler))?.allows(this.worstOf(proposal, compiler)),
        );
        return isBearable ? 'saves' : { costs: `a call would cost more ${proposal.whenDearer}` };
      };
      this.verdicts.set(proposal, cost.lackOfGain(this.program, this.callable.file, judge));
    }
    return this.verdicts.get(proposal);
  }

  /** For all the compilers that the file may meet. */
  newGasBudget(): { allows(proposal: Proposal): boolean; grant(proposal: Proposal): void } {
    const budgets = this.budgets();
    const budgetFor = (compiler: Compiler): cost.GasBudget => budgets.get(pipelineOf(compiler)) as cost.GasBudget;
    return {
      allows: (proposal) => this.compilers.every((it) => budgetFor(it).allows(this.worstOf(proposal, it))),
      grant: (proposal) => this.compilers.forEach((it) => budgetFor(it).grant(this.worstOf(proposal, it))),
    };
  }

  private budgets(): Map<string, cost.GasBudget> {
    const holders = (): flow.Holder[] => {
      for (const length of lengthsIn(this.program, this.callable)) this.flowOf(length);
      return [...this.flows.values()]
        .flat()
        .flatMap(({ value, holders: all }) => all.filter(({ name }) => isNameFor(this.program, value, name)));
    };
    return new Map(
      this.compilers.map((it) => [pipelineOf(it), new cost.GasBudget(this.program, this.callable, it, holders)]),
    );
  }

  private gainOf(proposal: Proposal, compiler: Compiler): ReturnType<Proposal['gain']> {
    return cached(this.gains, proposal, compiler, () => proposal.gain(compiler));
  }

  private worstOf(proposal: Proposal, compiler: Compiler): cost.Saving {
    const [{ source, at }, gain] = [proposal, this.gainOf(proposal, compiler)];
    return { at: source.kind === 'held' ? at : source.statement, gas: typeof gain === 'number' ? gain : 0 };
  }

  private add(value: flow.ValueFlow): flow.ValueFlow {
    const spelling = semantics.tokenTextsOf(value.value).join(' ');
    this.flows.set(spelling, [...(this.flows.get(spelling) ?? []), value]);
    return value;
  }
}
