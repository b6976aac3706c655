import { InputError, quote } from '../errors.ts';
import {
  ELEMENT_NOUNS,
  listOf,
  LISTS,
  type ElementOf,
  type ListName,
  type Profile,
  type Scenario,
  type Settings,
} from '../scenario.ts';
import { closestMatch } from '../suggest.ts';
import { byId, elementsOf, fieldsOf, settingsOf, assemble, type Element, type Values } from './elements.ts';
import { axisOf, keepOutcomes, realigner, setValues, type ValueChange } from './series.ts';

/** Only the fields that it names change. `null` clears one, unless `null` is a value of that field. */
export type Patch<T> = { [Name in keyof T]?: T[Name] | null };

export interface ListChanges<T = Element> {
  /** New ids are added at the end. An id that is also removed starts afresh. */
  upsert?: (Patch<T> & { id: string })[];
  remove?: string[];
  /** Every id of the resulting list, to put it in another order. */
  order?: string[];
}

export interface ProfileChanges extends ListChanges<Profile> {
  /** Single values, set after all other changes. */
  setValues?: ValueChange[];
}

export type Changes = { settings?: Patch<Settings> } & {
  [List in ListName]?: List extends 'profiles' ? ProfileChanges : ListChanges<ElementOf<List>>;
};

function patched<T extends Values>(list: ListName | undefined, values: T, patch: Values): T {
  const isNullable = (name: string) => fieldsOf(list).some((field) => field.name === name && field.nullable);
  const named = Object.entries(patch).filter(([, value]) => value !== undefined);
  const entries = Object.entries({ ...values, ...Object.fromEntries(named) });
  return Object.fromEntries(entries.filter(([name, value]) => value !== null || isNullable(name))) as T;
}

function reordered(list: ListName, elements: Map<string, Element>, order: string[]): Element[] {
  const ordered = [...new Set(order)].flatMap((id) => elements.get(id) ?? []);
  if (ordered.length !== elements.size || order.length !== elements.size) {
    throw new InputError(`The order of ${list} must name each of its ${elements.size} ids once.`);
  }
  return ordered;
}

function applyToList(list: ListName, before: Element[], { upsert, remove, order }: ListChanges): Element[] {
  const elements = byId(before);
  for (const id of new Set(remove)) {
    if (elements.delete(id)) continue;
    const meant = closestMatch(id, elements.keys());
    const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Check its id.';
    throw new InputError(`There is no ${ELEMENT_NOUNS[list]} ${quote(id)} to remove. ${remedy}`);
  }
  for (const patch of upsert ?? []) {
    elements.set(patch.id, patched(list, elements.get(patch.id) ?? { id: patch.id }, patch));
  }
  return order ? reordered(list, elements, order) : [...elements.values()];
}

/** A scenario's profiles under the periods and outcomes of `next`. Each value stays with its period. */
export function carriedProfiles(scenario: Scenario, next: Pick<Scenario, 'periods' | 'outcomes'>): Profile[] {
  const realign = realigner(axisOf(scenario.periods), axisOf(next.periods));
  const kept = new Set(next.outcomes?.map(({ id }) => id));
  const removed = new Set(listOf(scenario, 'outcomes').flatMap(({ id }) => (kept.has(id) ? [] : id)));
  return listOf(scenario, 'profiles').map((profile) => realign(keepOutcomes(profile, (id) => !removed.has(id))));
}

/**
 * The result is not validated, as a draft may pass through invalid states. Untouched elements keep their identity.
 * A profile's values move or go with their periods and outcomes, and a new period has NaN until it is given a value.
 */
export function applyChanges(scenario: Scenario, changes: Changes): Scenario {
  const changed = (list: ListName, elements = elementsOf(scenario, list)) =>
    changes[list] ? applyToList(list, elements, changes[list]) : elements;
  const horizon = { periods: changed('periods'), outcomes: changed('outcomes') } as Scenario;
  const carried = changes.periods || changes.outcomes ? carriedProfiles(scenario, horizon) : scenario.profiles;
  const profiles = setValues(changed('profiles', carried) as Profile[], changes.profiles?.setValues ?? [], horizon);
  const done: Partial<Record<ListName, Element[]>> = { periods: horizon.periods, outcomes: horizon.outcomes, profiles };
  return assemble(
    patched(undefined, settingsOf(scenario), changes.settings ?? {}),
    (list) => done[list] ?? changed(list),
  );
}

export function hasChanges(changes: Changes): boolean {
  const touchesList = ({ upsert, remove, order }: ListChanges = {}) => upsert?.length || remove?.length || order;
  if (changes.profiles?.setValues?.length) return true;
  return Object.keys(changes.settings ?? {}).length > 0 || LISTS.some((list) => touchesList(changes[list]));
}
