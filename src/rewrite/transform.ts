// The contract between a transform and the engine.
import type { Program } from '../analysis/program/program.js';
import type { Refusal, SkipCause } from '../analysis/semantics/refusals.js';
import type { Node } from '../syntax/nodes.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { Edit } from './edits.js';

/** What an outsider could notice about a rewrite. */
export const EFFECTS = ['none', 'revert-data', 'storage-layout', 'abi', 'accepts-ether'] as const;
export type Effect = (typeof EFFECTS)[number];

export const GROUPS = ['micro', 'size'] as const;
export type Group = (typeof GROUPS)[number];

/** The selector for all advice rules. */
export const ADVICE_GROUP = 'advice';

export interface FixOptions {
  /** Why the rewrite, though sound, does not pay with this project's compiler. */
  readonly noGain?: string | undefined;
  /** Nodes that the fix relies on as they stand. Of two fixes that claim one node, the second waits for the next pass. */
  readonly claims?: readonly Node[];
  /** Fixes that name the same plan were chosen to fit together, and do not wait for each other's claims. */
  readonly plan?: string | undefined;
  /** Whether it gives way to every other fix that it touches or that has one of its claims, whatever the transform. */
  readonly isFallback?: boolean | undefined;
  /** Fixes that name the same bundle, and say how many they are, are made together or not at all. */
  readonly bundle?: { readonly key: string; readonly size: number } | undefined;
  /** The id under which an earlier release made this fix. What refused it by that id still does. */
  readonly formerly?: string | undefined;
}

export interface Fix extends FixOptions {
  readonly kind: 'fix';
  readonly at: Node;
  readonly message: string;
  readonly edits: readonly Edit[];
}

export type { Refusal, SkipCause };

export interface Skip {
  readonly kind: 'skip';
  readonly at: Node;
  readonly message: string;
  readonly reason: 'unsafe' | 'no-gain';
  readonly cause?: SkipCause | undefined;
}

export type Finding = Fix | Skip;

export interface Transform {
  /** Lower-case words joined by hyphens. */
  readonly id: string;
  readonly effect: Effect;
  readonly group?: Group;
  /** By default, whether it has no effect and no group. */
  readonly isDefault?: boolean;
  readonly summary: string;
  /** Markdown for `solfix explain` and the docs: why it saves gas, and when it holds back. */
  readonly description?: string;
  /** The solhint and forge-lint rules whose suppression comments count for it too. */
  readonly lintRules?: readonly string[];
  /** Other fixes seldom give it work, so it is asked again only where a fix of its own waits, and in the last search. */
  readonly isIndependent?: boolean;
  /** Called for each file in each pass, until no transform has a fix left. */
  run(file: SourceFile, program: Program): Iterable<Finding>;
}

/** What a selector or a comment can name: a transform, or an advice rule. */
export interface Selectable extends Pick<Transform, 'id' | 'isDefault' | 'lintRules'> {
  readonly effect?: Effect;
  readonly group?: Group | typeof ADVICE_GROUP;
}

/** Checks a transform's shape, since a plug-in may come without types. */
export function defineTransform(transform: Transform): Transform {
  const { id, effect, group, summary, description = '', lintRules = [] } = transform as Partial<Transform>;
  const fail = (problem: string): never => {
    throw new TypeError(`transform ${JSON.stringify(id)}: ${problem}`);
  };
  if (typeof id !== 'string' || !/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(id))
    fail('id must be lower-case words joined by hyphens');
  if (!effect || !EFFECTS.includes(effect)) fail(`effect must be one of ${EFFECTS.join(', ')}`);
  if (group && !GROUPS.includes(group)) fail(`group must be one of ${GROUPS.join(', ')}`);
  if (typeof summary !== 'string') fail('summary must be a string');
  if (typeof description !== 'string') fail('description must be a string');
  if (!Array.isArray(lintRules)) fail('lintRules must be a list');
  if (typeof transform.run !== 'function') fail('run must be a function');
  return transform;
}

export function isOnByDefault({ isDefault, effect, group }: Selectable): boolean {
  return isDefault ?? (group === ADVICE_GROUP || (effect === 'none' && !group));
}

/** A rewrite, reported at `at`. Its edits are made together or not at all. */
export function fix(at: Node, message: string, edits: Edit | readonly Edit[], options: FixOptions = {}): Fix {
  return { kind: 'fix', at, message, edits: [edits].flat(), ...options };
}

/** A place that is left as it is, and the cause. */
export function skip(at: Node, why: string | Refusal, reason: Skip['reason'] = 'unsafe'): Skip {
  // A plug-in may pass anything, and gets a clearer complaint from the check of its findings than from here.
  const { message, cause } = typeof why === 'object' ? { ...why } : { message: why, cause: undefined };
  return { kind: 'skip', at, message, reason, ...(cause && { cause }) };
}
