import { SimpleStateManager } from '@ethereumjs/statemanager';
import { Account, type Address } from '@ethereumjs/util';
import { toHex } from './hex.js';

/** Keys are `a` or `c` with an address, for its account or code, and `s` with an address and a slot. */
export type Snapshot = ReadonlyMap<string, Account | Uint8Array>;

const EMPTY = new Uint8Array();

/** State with an undo log. The stock manager copies all state for each message, which soon costs more than running it. */
export class State extends SimpleStateManager {
  private cells = new Map<string, Account | Uint8Array>();
  private log: [key: string, previous: Account | Uint8Array | undefined][] = [];
  private readonly checkpoints: number[] = [];

  snapshot(): Snapshot {
    return new Map(this.cells);
  }

  restore(snapshot: Snapshot): void {
    this.cells = new Map(snapshot);
    this.beginTransaction();
  }

  beginTransaction(): void {
    this.log = [];
    this.originalStorageCache.clear();
  }

  /** Takes back the last transaction, or what followed the first `kept` writes of it. */
  undo(kept = 0): void {
    for (const [key, previous] of this.log.splice(kept).reverse()) this.store(key, previous);
  }

  /** The keys that the last transaction wrote. */
  written(): string[] {
    return this.log.map(([key]) => key);
  }

  /** Whether the last transaction left any storage different. */
  hasChangedStorage(): boolean {
    const original = new Map(this.log.toReversed());
    return [...original].some(([key, value]) => key.startsWith('s') && contentOf(value) !== this.read(key));
  }

  /** The content of a slot or the balance of an account, as hex. */
  read(key: string): string {
    return contentOf(this.cells.get(key));
  }

  codeAt(address: string): Uint8Array {
    return (this.cells.get(`c${address}`) as Uint8Array | undefined) ?? EMPTY;
  }

  /** Without the cost of hashing the code, which the machine never reveals. */
  install(address: Address, code: Uint8Array): void {
    this.write(`c${toHex(address.bytes)}`, code);
  }

  override getAccount(address: Address): Promise<Account | undefined> {
    const account = this.cells.get(`a${toHex(address.bytes)}`);
    // The EVM changes the accounts that it is given.
    return Promise.resolve(account && copyOf(account as Account));
  }

  override putAccount(address: Address, account?: Account): Promise<void> {
    this.write(`a${toHex(address.bytes)}`, account && copyOf(account));
    return Promise.resolve();
  }

  override deleteAccount(address: Address): Promise<void> {
    return this.putAccount(address);
  }

  override getCode(address: Address): Promise<Uint8Array> {
    return Promise.resolve(this.codeAt(toHex(address.bytes)));
  }

  override putCode(address: Address, code: Uint8Array): Promise<void> {
    this.install(address, code);
    return Promise.resolve();
  }

  override getStorage(address: Address, slot: Uint8Array): Promise<Uint8Array> {
    return Promise.resolve(
      (this.cells.get(`s${toHex(address.bytes)}${toHex(slot)}`) as Uint8Array | undefined) ?? EMPTY,
    );
  }

  override putStorage(address: Address, slot: Uint8Array, value: Uint8Array): Promise<void> {
    this.write(`s${toHex(address.bytes)}${toHex(slot)}`, value.length > 0 ? value : undefined);
    return Promise.resolve();
  }

  override clearStorage(address: Address): Promise<void> {
    const prefix = `s${toHex(address.bytes)}`;
    for (const key of this.cells.keys()) if (key.startsWith(prefix)) this.write(key, undefined);
    return Promise.resolve();
  }

  override checkpoint(): Promise<void> {
    this.checkpoints.push(this.log.length);
    return Promise.resolve();
  }

  override commit(): Promise<void> {
    this.checkpoints.pop();
    return Promise.resolve();
  }

  override revert(): Promise<void> {
    this.undo(this.checkpoints.pop());
    return Promise.resolve();
  }

  private write(key: string, value: Account | Uint8Array | undefined): void {
    this.log.push([key, this.cells.get(key)]);
    this.store(key, value);
  }

  private store(key: string, value: Account | Uint8Array | undefined): void {
    if (value) this.cells.set(key, value);
    else this.cells.delete(key);
  }
}

function copyOf(account: Account): Account {
  return Object.assign(Object.create(Account.prototype) as Account, account);
}

function contentOf(cell: Account | Uint8Array | undefined): string {
  if (cell instanceof Account) return cell.balance > 0n ? cell.balance.toString(16) : '';
  return cell ? toHex(cell) : '';
}
