import { suggest } from '../project/suggest.js';
import { ADVICE_GROUP, EFFECTS, GROUPS, isOnByDefault, type Selectable, type Transform } from './transform.js';

/** Lists of ids, groups, effects or `all`. */
export interface Selectors {
  readonly only?: readonly string[] | undefined;
  readonly enable?: readonly string[] | undefined;
  readonly skip?: readonly string[] | undefined;
}

export function isSelectedBy(transform: Selectable, selectors: readonly string[] = []): boolean {
  return ['all', transform.id, transform.group, transform.effect].some((name) => name && selectors.includes(name));
}

/** Every word that a selector may be, given the ids. */
export function selectorsFor(ids: readonly string[]): string[] {
  return [...ids, ...GROUPS, ADVICE_GROUP, ...EFFECTS, 'all'];
}

/** The first selector that names nothing, with a message about it. */
export function unknownSelector(
  { only = [], enable = [], skip = [] }: Selectors,
  ids: readonly string[],
): { word: string; message: string } | undefined {
  const known = selectorsFor(ids);
  const word = [...only, ...enable, ...skip].find((selector) => !known.includes(selector));
  return word === undefined ? undefined : { word, message: `unknown transform "${word}"; ${suggest(word, known)}` };
}

/** Applies layers of selectors in turn, so that the command line has the last word over the configuration. */
export function select<T extends Selectable>(catalogue: readonly T[], ...layers: Selectors[]): T[] {
  return catalogue.filter((transform) =>
    layers.reduce((isOn, { only, enable, skip }) => {
      const isChosen = (only?.length ? isSelectedBy(transform, only) : isOn) || isSelectedBy(transform, enable);
      return isChosen && !isSelectedBy(transform, skip);
    }, isOnByDefault(transform)),
  );
}

/** The storage-layout transforms whose fixes a run counts: those that are off without the user having said so. */
export function offered(
  catalogue: readonly Transform[],
  selected: readonly Transform[],
  ...layers: Selectors[]
): Transform[] {
  return catalogue.filter(
    (transform) =>
      transform.effect === 'storage-layout' &&
      !selected.includes(transform) &&
      layers.every(({ only, skip }) => !only?.length && !isSelectedBy(transform, skip)),
  );
}
