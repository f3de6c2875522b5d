// The changed functions that execution says little about, since no call of them succeeded.
import { entryPointsOf } from '../analysis/semantics/inheritance.js';
import { Program } from '../analysis/program/program.js';
import { trace } from '../analysis/effects/trace.js';
import type { Callable, ContractDefinition } from '../syntax/nodes.js';
import { ParseError } from '../syntax/source-file.js';
import type { Result } from './result.js';
import type { ContractRun, FunctionGas } from './findings.js';

/** Gives each contract its `neverSucceeded`. A call that fails early meets no changed line, so the source decides. */
export function withUnexercised(runs: readonly ContractRun[], { project, changed }: Result): ContractRun[] {
  const program = new Program(project);
  const holdsChange = ({ file, start, end }: Callable): boolean =>
    changed.some((range) => range.path === file.path && range.start < end && start < range.end);
  const mayRunChange = (contract: ContractDefinition, signature: string): boolean =>
    entryPointsOf(program, contract)
      .filter((entry) => isCalledAs(entry, signature))
      .some(
        (entry) =>
          holdsChange(entry) ||
          [...trace(program, [entry], { contexts: [contract], followNames: true })].some(
            (effect) => 'callable' in effect && holdsChange(effect.callable),
          ),
      );
  return runs.map((run) => {
    const isChanged = ({ isChanged: ranChange, signature }: FunctionGas): boolean => {
      try {
        const { contracts = [] } = program.files.find(({ name }) => name === run.file) ?? {};
        return ranChange || contracts.some((it) => it.name === run.name && mayRunChange(it, signature));
      } catch (error) {
        // solc has accepted code that solfix cannot read, so nothing rules a change out.
        if (error instanceof ParseError) return true;
        throw error;
      }
    };
    const failing = run.functions.filter((entry) => !entry.successful && isChanged(entry));
    return { ...run, neverSucceeded: failing.map(({ signature }) => signature) };
  });
}

/** Overloads with as many parameters are not told apart. */
function isCalledAs(entry: Callable, signature: string): boolean {
  const [name, ...rest] = signature.split('(');
  if (entry.type === 'FunctionDefinition' && entry.kind !== 'function') return name === entry.kind;
  let [depth, count] = [0, rest[0] === ')' ? 0 : 1];
  for (const character of signature) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 1) count++;
  }
  return name === entry.name && count === entry.parameters.length;
}
