// The chain that both versions run on: its rules, its blocks and its addresses.
import { Common, Hardfork, Mainnet } from '@ethereumjs/common';
import type { EVMRunCallOpts } from '@ethereumjs/evm';
import { Address } from '@ethereumjs/util';
import { toBytes, toHex, toNumber, toWord } from './hex.js';

type Block = NonNullable<EVMRunCallOpts['block']>;

export const hexOf = (address: bigint): string => toWord(address).slice(24);
export const addressOf = (address: bigint): Address => new Address(toBytes(hexOf(address)));
export const numberOf = (address: Address): bigint => toNumber(toHex(address.bytes));

/** The EVM asks these questions several times for each instruction, and the answers never change. */
class Rules extends Common {
  private answers?: Map<string | number, boolean>;

  override isActivatedEIP(eip: number): boolean {
    return this.answers?.get(eip) ?? this.remember(eip, super.isActivatedEIP(eip));
  }

  override gteHardfork(hardfork: string): boolean {
    return this.answers?.get(hardfork) ?? this.remember(hardfork, super.gteHardfork(hardfork));
  }

  private remember(question: string | number, isSo: boolean): boolean {
    (this.answers ??= new Map()).set(question, isSo);
    return isSo;
  }
}

export function newRules(): Common {
  return new Rules({ chain: Mainnet, hardfork: Hardfork.Osaka });
}

let latest: Block | undefined;

export function blockAt(timestamp: bigint): Block {
  if (latest?.header.timestamp === timestamp) return latest;
  const header = { timestamp, number: timestamp / 12n, coinbase: addressOf(0n), difficulty: 0n, gasLimit: 30_000_000n };
  return (latest = {
    header: { ...header, prevRandao: toBytes(toWord(timestamp)), baseFeePerGas: 1n, getBlobGasPrice: () => 1n },
  });
}
