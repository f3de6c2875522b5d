// Compares the functions and events of two versions of a contract.
import type { JsonFragment, JsonFragmentType } from 'ethers';
import type { Effect } from '../../rewrite/transform.js';

/** How the ABI changed, beyond what `effects` declare. Errors and the names of parameters do not count. */
export function abiChanges(
  before: readonly JsonFragment[],
  after: readonly JsonFragment[],
  effects: ReadonlySet<Effect>,
): string[] {
  const [was, is] = [entriesOf(before), entriesOf(after)];
  const changes: string[] = [];
  for (const [name, old] of was) {
    const now = is.get(name);
    if (!now) changes.push(`${name} is gone`);
    else if (shapeOf(old) !== shapeOf(now)) changes.push(`${name} changed from ${shapeOf(old)} to ${shapeOf(now)}`);
  }
  for (const name of is.keys()) if (!was.has(name)) changes.push(`${name} is new`);

  const mutabilities = [...was].flatMap(([name, old]) => {
    const [from, to] = [mutabilityOf(old), mutabilityOf(is.get(name) ?? old)];
    const isDeclared = to === 'payable' ? effects.has('accepts-ether') : effects.has('abi');
    return from === to || isDeclared ? [] : `${name} changed from ${from} to ${to}`;
  });
  return effects.has('abi') ? mutabilities : [...changes, ...mutabilities];
}

function entriesOf(abi: readonly JsonFragment[]): Map<string, JsonFragment> {
  // A contract without a constructor behaves as one with an empty constructor.
  const all: JsonFragment[] = abi.some(({ type }) => type === 'constructor')
    ? [...abi]
    : [{ type: 'constructor' }, ...abi];
  const nameOf = ({ type = 'function', name, inputs }: JsonFragment): string =>
    `${name ? `${type} ${name}` : type}${typesOf(inputs)}`;
  return new Map(all.filter(({ type }) => type !== 'error').map((entry) => [nameOf(entry), entry]));
}

function typesOf(parameters: readonly JsonFragmentType[] = []): string {
  const typeOf = ({ type = '', components }: JsonFragmentType): string =>
    components ? type.replace('tuple', typesOf(components)) : type;
  return `(${parameters.map(typeOf).join(',')})`;
}

function shapeOf({ type, inputs = [], outputs, anonymous }: JsonFragment): string {
  if (type !== 'event') return `returning ${typesOf(outputs)}`;
  const indexed = inputs.flatMap((input, index) => (input.indexed ? index + 1 : []));
  return `${anonymous ? 'anonymous, ' : ''}indexing parameters [${indexed.join(', ')}]`;
}

/** A caller cannot tell `pure` from `view`. */
function mutabilityOf({ stateMutability, payable, constant }: JsonFragment): string {
  const mutability = stateMutability ?? (payable ? 'payable' : constant ? 'view' : 'nonpayable');
  return mutability === 'pure' ? 'view' : mutability;
}
