// The types of Solidity's global variables and functions, and of the members of its built-in types.
import { ADDRESS, BOOL, BYTES32, BYTES_MEMORY, STRING_MEMORY, UINT256, type Type } from './types.js';

export const BYTES4: Type = { kind: 'fixedBytes', size: 4 };
const NOTHING: Type = { kind: 'tuple', components: [] };

function table<T>(...rows: [names: string, value: T][]): Map<string, T> {
  return new Map(rows.flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

/** What each global function returns. */
export const GLOBAL_FUNCTIONS = table<Type | undefined>(
  ['require assert revert selfdestruct suicide log0 log1 log2 log3 log4', NOTHING],
  ['keccak256 sha3 sha256 blockhash blobhash', BYTES32],
  ['ripemd160', { kind: 'fixedBytes', size: 20 }],
  ['ecrecover', ADDRESS],
  ['addmod mulmod gasleft erc7201', UINT256],
  ['type', undefined],
);

/** Whether a declaration of this name would hide something built in. */
export function isGlobalName(name: string): boolean {
  return GLOBAL_FUNCTIONS.has(name) || ['abi', 'block', 'msg', 'now', 'tx'].includes(name);
}

const GLOBAL_MEMBERS = table<Type>(
  ['msg.sender tx.origin block.coinbase', ADDRESS],
  ['msg.data', { kind: 'bytes', location: 'calldata' }],
  ['msg.sig', BYTES4],
  ['msg.value msg.gas tx.gasprice block.timestamp block.number block.difficulty block.prevrandao', UINT256],
  ['block.gaslimit block.chainid block.basefee block.blobbasefee', UINT256],
);

const MEMBERS = table<Type>(
  ['array.length bytes.length address.balance', UINT256],
  ['fixedBytes.length', { kind: 'integer', isSigned: false, bits: 8 }],
  ['address.code typeInfo.creationCode typeInfo.runtimeCode', BYTES_MEMORY],
  ['address.codehash', BYTES32],
  ['function.selector typeInfo.interfaceId', BYTES4],
  ['function.address', ADDRESS],
  ['typeInfo.name', STRING_MEMORY],
);

/** The type of a built-in member that is not a function. */
export function builtinMember(owner: Type, name: string): Type | undefined {
  if (owner.kind === 'global') return GLOBAL_MEMBERS.get(`${owner.name}.${name}`);
  if (owner.kind === 'typeInfo' && (name === 'min' || name === 'max')) return owner.of;
  return MEMBERS.get(`${owner.kind}.${name}`);
}

/** What each built-in member function returns, where that is always the same. */
export const MEMBER_FUNCTIONS = table<Type | undefined>(
  [
    'abi.encode abi.encodePacked abi.encodeWithSelector abi.encodeWithSignature abi.encodeCall bytes.concat',
    BYTES_MEMORY,
  ],
  ['string.concat', STRING_MEMORY],
  ['block.blockhash', BYTES32],
  ['address.send', BOOL],
  ['address.transfer array.pop', NOTHING],
  ['address.call address.staticcall address.delegatecall address.callcode', undefined],
  ['abi.decode array.push valueType.wrap valueType.unwrap', undefined],
);

/** The name under which `MEMBER_FUNCTIONS` would list a member. */
export function memberFunctionName(owner: Type, name: string): string {
  if (owner.kind === 'global') return `${owner.name}.${name}`;
  if (owner.kind === 'typeName') return `${owner.of.kind}.${name}`;
  if (owner.kind === 'bytes') return `array.${name}`;
  // Before 0.5.0 a contract had the members of an address.
  return `${owner.kind === 'contract' ? 'address' : owner.kind}.${name}`;
}
