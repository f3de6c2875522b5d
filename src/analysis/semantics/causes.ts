// How an answer names its cause, for the message of a place that is left.
import type { Node } from '../../syntax/nodes.js';
import type { Effect } from '../effects/trace.js';

/** A clause that says what happens and where, such as "`list.pop()` (A.sol:7) writes it". */
export type Cause = string;

/** The start of some code, in backticks, for a message. */
export function quote(node: Node): string {
  const text = node.file.textOf(node).replace(/\s+/g, ' ');
  return `\`${text.length > 48 ? `${text.slice(0, 47)}…` : text}\``;
}

export function blame({ node, via }: Pick<Effect, 'node' | 'via'>, predicate: string): Cause {
  const route = via === node ? '' : `, reached through ${quote(via)}`;
  return `${quote(node)} (${node.file.cite(node)}${route}) ${predicate}`;
}

/** Why an effect may stand for any code at all. */
export function opacityOf(effect: Effect): Cause | undefined {
  if (effect.kind === 'unresolved') return blame(effect, 'is not resolved, so it could do anything');
  if (effect.kind === 'overridable') return blame(effect, 'may run an override that is not in this project');
  return effect.kind === 'runs-function'
    ? blame(effect, 'runs the body of any function with this modifier')
    : undefined;
}

export function firstCause(effects: Iterable<Effect>, judge: (effect: Effect) => Cause | undefined): Cause | undefined {
  for (const effect of effects) {
    const cause = judge(effect);
    if (cause) return cause;
  }
  return undefined;
}
