// One transaction, and what came of it.
import type { Entry, Value } from './abi.js';
import type { Watch } from './interpreter.js';

/** How stand-ins answer: with yes and plenty, with any value of the right type, or not at all. */
export type Conduct = 'obliging' | 'erratic' | 'reverting';

export interface Call {
  /** The id of the contract at `to`. */
  readonly contract: string;
  readonly to: bigint;
  readonly entry: Entry;
  readonly args: readonly Value[];
}

/** A call, or a deployment at `to` if its entry is a constructor. */
export interface Step extends Call {
  readonly from: bigint;
  readonly value: bigint;
  readonly time: bigint;
  readonly conduct: Conduct;
  /** Varies the answers of stand-ins. */
  readonly seed: number;
  /** What a stand-in calls before it answers. */
  readonly reentry?: Call | undefined;
  /** A deployment that then loses its storage, which is how a proxy sees its implementation. */
  readonly isBehindProxy?: boolean;
}

/** `failed` is an invalid instruction, as `assert` is before 0.8; `exhausted` is out of gas or of steps. */
export type Status = 'returned' | 'reverted' | 'failed' | 'exhausted';

export interface Outcome {
  readonly status: Status;
  readonly data: string;
}

/** Something that another party sees happen. */
export type Sighting =
  | { readonly kind: 'call'; readonly to: bigint; readonly value: bigint; readonly data: string }
  | { readonly kind: 'create'; readonly name: string; readonly value: bigint; readonly data: string }
  | { readonly kind: 'log'; readonly at: bigint; readonly topics: readonly string[]; readonly data: string }
  | ({ readonly kind: 'reentry' } & Outcome);

/** What a transaction gathers while it runs. */
export interface Recording {
  readonly watch: Watch;
  /** Without those of frames that reverted. */
  readonly sightings: Sighting[];
  /** Each view call to a stand-in, and what the stand-in saw if it looked back. */
  readonly glimpses: { readonly question: string; readonly seen?: Outcome }[];
  /** The data with which inner frames reverted. */
  readonly caught: string[];
  readonly created: { readonly to: bigint; readonly contract: string }[];
  hasAskedStandIn: boolean;
  reentries: number;
  /** Whether the outcome may hang on what always differs: some frame ran out of gas, or code was read as data. */
  isUnreliable: boolean;
  /** Whether a frame failed in a way that uses up all its gas. */
  hasBurntGas: boolean;
}

export interface Trace extends Outcome, Readonly<Recording> {
  /** After refunds. */
  readonly gas: number;
}
