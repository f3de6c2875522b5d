// Compares two storage layouts. A variable may be renamed, but not moved, added, removed or given another shape.
import type { StorageEntry, StorageLayout } from '../compilation.js';

/** The first way in which the layout changed. Compilers before 0.5.13 give none to compare. */
export function layoutChange(before: StorageLayout | undefined, after: StorageLayout | undefined): string | undefined {
  if (!before || !after) return undefined;
  // A struct may hold a mapping to itself.
  const seen = new Set<string>();

  const inType = (name: string, oldId = '', newId = ''): string | undefined => {
    const [was, is] = [before.types?.[oldId], after.types?.[newId]];
    if (!was || !is || seen.has(`${oldId} ${newId}`)) return undefined;
    seen.add(`${oldId} ${newId}`);
    const inner =
      (was.members && is.members && inEntries(`${name}.`, was.members, is.members)) ??
      inType(name, was.key, is.key) ??
      inType(`${name}[]`, was.value ?? was.base, is.value ?? is.base);
    const isSame =
      was.encoding === is.encoding && was.numberOfBytes === is.numberOfBytes && kindOf(oldId) === kindOf(newId);
    return inner ?? (isSame ? undefined : `${name} changed from ${was.label} to ${is.label}`);
  };

  const inEntries = (prefix: string, was: readonly StorageEntry[], is: readonly StorageEntry[]): string | undefined => {
    const isIn = (list: readonly StorageEntry[], { label }: StorageEntry): boolean =>
      list.some((entry) => entry.label === label);
    for (const [index, old] of was.entries()) {
      const now = is[index];
      const name = prefix + old.label;
      const isSame = now && (now.label === old.label || (!isIn(is, old) && !isIn(was, now)));
      if (!isSame || placeOf(now) !== placeOf(old)) {
        const moved = is.find(({ label }) => label === old.label);
        return moved ? `${name} moved from ${placeOf(old)} to ${placeOf(moved)}` : `${name} left storage`;
      }
      const change = inType(name, old.type, now.type);
      if (change) return change;
    }
    const added = is[was.length];
    return added && `${prefix}${added.label} is new in storage`;
  };

  return inEntries('', before.storage, after.storage);
}

function placeOf({ slot, offset }: StorageEntry): string {
  return offset ? `slot ${slot}, byte ${offset}` : `slot ${slot}`;
}

/** The `t_struct` of `t_struct(Order)12_storage`, whose rest holds a name and a number that any edit may change. */
function kindOf(typeId: string): string {
  return typeId.replace(/\(.*/, '').replace(/^t_(contract|address_payable)$/, 't_address');
}
