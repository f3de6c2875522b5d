// Data is kept as hex text without `0x`, which compares and hashes by value.
import { keccak_256 } from '@noble/hashes/sha3';

/** The length of an EVM word, in hex digits. */
export const WORD = 64;

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

export function toBytes(hex: string): Uint8Array {
  return new Uint8Array(Buffer.from(hex, 'hex'));
}

export function textToHex(text: string): string {
  return Buffer.from(text).toString('hex');
}

export function toWord(value: bigint): string {
  return BigInt.asUintN(256, value).toString(16).padStart(WORD, '0');
}

export function toNumber(hex: string): bigint {
  return BigInt(`0x0${hex}`);
}

export function keccak(hex: string): string {
  return toHex(keccak_256(toBytes(hex)));
}

/** Hex for a message, with the middle left out if it is long. */
export function showHex(hex: string): string {
  return hex.length > 2 * WORD + 8 ? `0x${hex.slice(0, WORD)}…${hex.slice(-16)} (${hex.length / 2} bytes)` : `0x${hex}`;
}
