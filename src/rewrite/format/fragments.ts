// prettier cannot format a range of Solidity, so a statement or member is wrapped in a contract. Those that are asked
// for at about the same time share one, which is three times as fast as a call for each.
import { Memo } from '../../syntax/memo.js';
import { runPrettier } from './prettier.js';
import type { Style } from './style.js';

/** How a fragment is to be formatted. */
export interface Setting {
  /** Whether it stands in a contract, not in a function. */
  readonly isMember: boolean;
  readonly options: Style['options'];
  readonly compiler: string;
}

const BATCH_SIZE = 200;

/** Null where prettier failed. */
export const fragments = new Memo<string | null>();
const waiting = new Map<
  string,
  { readonly texts: Set<string>; readonly results: Promise<Map<string, string | null>> }
>();

export function wrapped(text: string, isMember: boolean): string {
  return isMember ? `contract C {\n${text}\n}` : `contract C {\nfunction f() public {\n${text}\n}\n}`;
}

/** What `wrapped` was given, as a formatter has indented it. */
export function unwrapped(text: string, isMember: boolean): string {
  const depth = isMember ? 1 : 2;
  return text.trimEnd().split('\n').slice(depth, -depth).join('\n');
}

/** The formatted fragment, indented as inside its wrapper. */
export async function formatFragment(text: string, setting: Setting): Promise<string | undefined> {
  const key = JSON.stringify(setting);
  const known = fragments.get(key + text);
  if (known !== undefined) return known ?? undefined;
  let batch = waiting.get(key);
  if (!batch || batch.texts.size >= BATCH_SIZE) {
    const texts = new Set<string>();
    const results = new Promise((resolve) => setImmediate(resolve)).then(() => {
      waiting.delete(key);
      return formatTogether([...texts], setting);
    });
    waiting.set(key, (batch = { texts, results }));
  }
  batch.texts.add(text);
  return fragments.set(key + text, (await batch.results).get(text) ?? null) ?? undefined;
}

async function formatTogether(texts: readonly string[], setting: Setting): Promise<Map<string, string | null>> {
  const { isMember, options, compiler } = setting;
  const cut = isMember ? 'uint $cut;' : '$cut;';
  const whole = await runPrettier(wrapped(texts.join(`\n${cut}\n`), isMember), options, compiler);
  const parts = whole === undefined ? [] : unwrapped(whole, isMember).split(/\n+[ \t]*(?:uint )?\$cut;\n+/);
  if (parts.length === texts.length || texts.length === 1) {
    return new Map(texts.map((text, index) => [text, parts[index] ?? null]));
  }
  const singles = await Promise.all(texts.map((text) => formatTogether([text], setting)));
  return new Map(singles.flatMap((single) => [...single]));
}
