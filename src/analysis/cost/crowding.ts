// The legacy optimizer keeps the hashes of a basic block on the stack. If that takes a local out of reach it leaves the
// whole block as it was, so one more local can make code dearer well before it fails to compile.
import type { IndexAccess, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, callableOf, ofType } from '../../syntax/walk.js';
import { accessTo, chainOf } from '../effects/storage-accesses.js';
import type { Program } from '../program/program.js';
import type { Compiler } from '../semantics/compilers.js';
import { typeOf } from '../semantics/expression-types.js';
import { frameOf } from './frame.js';
import type { Saving } from './path-gas.js';

/** Measured on entries of a nested mapping: the depth of a key from which the optimizer gives up, and what that costs. */
const HAZARDS = { write: { depth: 13, gas: 180 }, read: { depth: 14, gas: 45 } };

/** What a new local before `statement` may cost the code in its scope. */
export function crowdingBy(program: Program, statement: Node, { optimizer, viaIR }: Compiler): Saving[] {
  const [callable, block] = [callableOf(statement), statement.parent];
  if (!optimizer || viaIR || !callable || !block) return [];
  const isHashed = (part: Node): boolean =>
    part.type === 'IndexAccess' && typeOf(program, part.base)?.kind === 'mapping';
  const losses = new Map<IndexAccess, number>();
  for (const { node, variable, depth } of frameOf(program, callable).reaches) {
    if (depth + 1 < HAZARDS.write.depth || variable.start > statement.start) continue;
    if (node.start < statement.start || !contains(block, node)) continue;
    const entry = ofType(ancestors(node), 'IndexAccess').findLast((it) => chainOf(it).filter(isHashed).length > 1);
    const hazard = entry && HAZARDS[accessTo(entry).mode === 'read' ? 'read' : 'write'];
    if (entry && hazard && depth + 1 >= hazard.depth) losses.set(entry, hazard.gas);
  }
  return [...losses].map(([at, gas]) => ({ at, gas: -gas }));
}
