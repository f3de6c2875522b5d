// The value comes from a local or a global that holds it already.
import { effects, tree } from '../../src/toolkit.js';
import type { Access } from '../../src/toolkit.js';
import { obstacleToGlobal } from './globals.js';
import type { Site } from './proposal.js';
import { isServable, obstacleToName, type Supply } from './supply.js';

/** `T local = value;`, `local = value;`, `value = local;` or `value = msg.sender;`. */
export function heldAt(site: Site, origin: Access): Supply[] {
  const { program } = site;
  const isOrigin = ({ node }: Access): boolean => node === origin.node;
  const holder = site.flowOf(origin.node).holders.find(({ origins }) => origins.some(isOrigin));
  const statement = tree.ancestors(origin.node).find(({ type }) => type.endsWith('Statement'));
  if (!holder || !statement) return [];
  const { node: local, origins } = holder;
  const scope =
    local.type === 'VariableDeclaration' && local.parent?.type === 'VariableDeclarationStatement'
      ? local.parent.parent
      : null;
  const end = origins[origins.findIndex(isOrigin) + 1]?.node.start ?? Infinity;
  const isStored = origins.some(({ mode }) => mode !== 'read');
  const supply: Supply = {
    origin,
    source: { kind: 'held', holder },
    statement,
    start: statement.end,
    isHoisted: false,
    covers: (use) =>
      isServable(use) &&
      use.node.start >= statement.end &&
      use.node.start < end &&
      tree.contains(scope ?? use.node, use.node),
    obstacleAt: (read) =>
      holder.lost(read) ??
      (local.type !== 'VariableDeclaration'
        ? obstacleToGlobal(program, local, read)
        : (obstacleToName(program, local, read) ?? (isStored ? effects.mayShowUnusedBits(program, read) : undefined))),
    price: () => 0,
    edits: () => [],
  };
  return [supply];
}
