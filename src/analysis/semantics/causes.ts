// How a refusal names the code that stands in the way.
import type { Node } from '../../syntax/nodes.js';
import { refusal, type Refusal, type SkipCause } from './refusals.js';

/** Code that does something, and the code in the function at hand that leads to it. */
export interface Culprit {
  readonly node: Node;
  readonly via: Node;
}

/** The start of some code, in backticks, for a message. */
export function quote(node: Node): string {
  const text = node.file.textOf(node).replace(/\s+/g, ' ');
  return `\`${text.length > 48 ? `${text.slice(0, 47)}…` : text}\``;
}

/** A refusal such as "`list.pop()` (A.sol:7, reached through `drop()`) may write it". */
export function blame(cause: SkipCause, { node, via }: Culprit, predicate: string): Refusal {
  const route = via === node ? '' : `, reached through ${quote(via)}`;
  return refusal(cause, `${quote(node)} (${node.file.cite(node)}${route}) ${predicate}`, node);
}

/** Why an effect may stand for any code at all. */
export function opacityOf(effect: Culprit & { readonly kind: string }): Refusal | undefined {
  switch (effect.kind) {
    case 'unresolved':
      return blame('unresolved', effect, 'is not resolved, so it could do anything');
    case 'overridable':
      return blame('override', effect, 'may run an override that is not in this project');
    case 'runs-function':
      return blame('unsupported', effect, 'runs the body of any function with this modifier');
    default:
      return undefined;
  }
}

export function firstRefusal<T>(items: Iterable<T>, judge: (item: T) => Refusal | undefined): Refusal | undefined {
  for (const item of items) {
    const found = judge(item);
    if (found) return found;
  }
  return undefined;
}
