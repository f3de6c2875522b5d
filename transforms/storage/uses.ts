// A supply and the reads that it serves, as a proposal: what it saves, and its edits.
import { cost, edit, effects, flow, quote, semantics, tree } from '../../src/toolkit.js';
import type { Access, Compiler, Edit, Expression, Loop, Program } from '../../src/toolkit.js';
import type { Proposal, Site } from './proposal.js';
import type { Supply } from './supply.js';

/** Undefined if no successful path would save a read. */
export function proposalFrom(site: Site, supply: Supply, served: readonly Access[]): Proposal | undefined {
  const { program } = site;
  const { origin, statement, isHoisted, source } = supply;
  const uses = served.map(({ node }) => node);
  if (uses.length === 0 || (isHoisted && !uses.includes(origin.node))) return undefined;
  const repeats = isHoisted ? flow.repeatsAmong(program, uses, statement) : uses;
  const saved = repeats.filter((use) => !flow.leadsToRevert(program, use));
  const [at] = saved;
  if (!at) return undefined;
  // To save one hash is not worth a new line.
  const isInLoop = tree.loopsAround(statement.parent ?? statement, at).length > 0;
  const isOnce = isHoisted && saved.length === 1 && !isInLoop;
  if (isOnce && effects.isEntry(program, at) && cost.lookupsFor(program, at) < 2) return undefined;

  const value = site.flowOf(at);
  const gain = (compiler: Compiler): ReturnType<Proposal['gain']> => {
    const isReload = site.reloadsOf(value, compiler);
    const isMerged = new Set(
      served.filter(({ node, by }) => repeats.includes(node) && !isReload(by ?? node)).map(({ node }) => node),
    );
    if (saved.every((use) => isMerged.has(use))) return { even: 'the optimizer saves this read by itself' };
    if (source.kind === 'held') return 0;
    // An update still has to find its slot.
    const savings = served.map(({ node, by }) => ({
      at: node,
      gas: isMerged.has(node) ? 0 : by ? cost.WARM_READ : cost.priceOfRead(program, node),
    }));
    const isEntered = (loop: Loop): boolean =>
      (!!supply.isGuarded && loop === statement) || cost.isEnteredOrAssumed(program, loop);
    const crowding = source.kind === 'new' ? cost.crowdingBy(program, statement, compiler) : [];
    return cost.worstCase(
      program,
      [{ at: statement, gas: -supply.price(compiler) }, ...crowding, ...savings],
      isEntered,
    );
  };
  return {
    owner: 'cache-storage-reads',
    value,
    source,
    at,
    uses,
    saved,
    gain,
    whenDearer: isInLoop ? 'if the loop has one iteration or none' : 'on a path that does not read it again',
    message: (name) => `take ${quote(at)} from \`${name}\` instead of reading it again`,
    edits(local) {
      const own = supply.edits(local);
      const rest = served.filter(({ node }) => !own.some((change) => tree.contains(change, node)));
      return [...own, ...rest.flatMap((use) => fromLocal(program, use, local.name))];
    },
  };
}

/** `x` becomes `local`, `x -= y` becomes `x = local - y`, and `local = x - y` becomes `local -= y`. */
function fromLocal(program: Program, { node, by }: Access, name: string): Edit[] {
  const { file, parent } = node;
  if (!by) {
    const step =
      parent?.type === 'BinaryOperation' && parent.left === node && ['+', '-', '*', '/'].includes(parent.operator)
        ? parent
        : undefined;
    const assignment = step?.parent?.type === 'Assignment' && step.parent.operator === '=' ? step.parent : undefined;
    const local = assignment?.left.type === 'Identifier' ? semantics.variableOf(program, assignment.left) : undefined;
    return step && assignment && local?.name === name && isInteger(program, node)
      ? [edit.replace({ file, start: assignment.left.end, end: step.right.start }, ` ${step.operator}= `)]
      : [edit.replace(node, name)];
  }
  if (by.type === 'UnaryOperation') return [edit.replace(by, [node, ` = ${name} ${by.operator.charAt(0)} 1`])];
  const operator = by.operator.slice(0, -1);
  const needsParentheses = edit.piecesOf(edit.operand(by.right, operator, 'right')).length > 1;
  const gap = { file, start: by.left.end, end: by.right.start };
  return needsParentheses
    ? [edit.replace(gap, ` = ${name} ${operator} (`), edit.insert(file, by.right.end, ')')]
    : [edit.replace(gap, ` = ${name} ${operator} `)];
}

function isInteger(program: Program, node: Expression): boolean {
  return semantics.typeOf(program, node)?.kind === 'integer';
}
