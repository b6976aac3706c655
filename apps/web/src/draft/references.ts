import {
  applyChanges,
  ELEMENT_NOUNS,
  FIELDS,
  InputError,
  LISTS,
  quote,
  type Field,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import { elementsOf, type Element } from '../lib/elements.ts';

// Renaming and removing keep every reference sound, whichever field holds it.

export const withList = (scenario: Scenario, list: ListName, elements: readonly Element[]): Scenario => ({
  ...scenario,
  [list]: elements,
});

export function withValue<Values extends object>(values: Values, name: string, value: unknown): Values {
  const entries = Object.entries({ ...values, [name]: value });
  return Object.fromEntries(entries.filter(([, each]) => each !== undefined)) as Values;
}

/** A profile's values by outcome refer to the outcomes by their keys. */
const referencesTo = (target: ListName, list: ListName) =>
  FIELDS[list].filter(({ refersTo, type }) => (type === 'seriesByOutcome' ? 'outcomes' : refersTo) === target);

function checkIds(list: ListName, ids: readonly string[]): void {
  const seen = new Set<string>();
  const noun = ELEMENT_NOUNS[list];
  for (const id of ids) {
    if (id === '') throw new InputError(`Every ${noun} needs an id.`);
    if (seen.has(id))
      throw new InputError(
        `There is already ${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun} ${quote(id)}. Choose another id.`,
      );
    seen.add(id);
  }
}

/** Gives elements new ids, and makes whatever refers to them follow. */
export function rename(scenario: Scenario, target: ListName, newIds: ReadonlyMap<string, string>): Scenario {
  if ([...newIds].every(([from, to]) => from === to)) return scenario;
  const idOf = (id: string) => newIds.get(id) ?? id;
  checkIds(
    target,
    elementsOf(scenario, target).map(({ id }) => idOf(id)),
  );
  function follow(element: Element, name: string): Element {
    const value = element[name];
    if (typeof value === 'string') return newIds.has(value) ? { ...element, [name]: idOf(value) } : element;
    if (Array.isArray(value)) return { ...element, [name]: value.map(idOf) };
    if (!value) return element;
    return { ...element, [name]: Object.fromEntries(Object.entries(value).map(([id, own]) => [idOf(id), own])) };
  }
  return LISTS.reduce((next, list) => {
    const names = [...(list === target ? ['id'] : []), ...referencesTo(target, list).map(({ name }) => name)];
    if (names.length === 0) return next;
    return withList(
      next,
      list,
      elementsOf(next, list).map((element) => names.reduce(follow, element)),
    );
  }, scenario);
}

/** An owner and a profile can be done without. A step without its plant, or a contract without its bus, cannot. */
const isNeeded = ({ required, refersTo }: Field) => required || (refersTo !== 'firms' && refersTo !== 'profiles');

/** The element without its references to what is removed; nothing if it cannot stand without them. */
function detached(element: Element, references: readonly Field[], removed: ReadonlySet<unknown>): Element | undefined {
  let rest = element;
  for (const field of references) {
    const value = element[field.name];
    if (Array.isArray(value) && value.some((id) => removed.has(id))) {
      const kept = value.filter((id) => !removed.has(id));
      rest = withValue(rest, field.name, kept.length > 0 || field.required ? kept : undefined);
    } else if (removed.has(value)) {
      if (isNeeded(field)) return undefined;
      rest = withValue(rest, field.name, undefined);
    }
  }
  const isEmptied = references.every(
    ({ type, name }) => type === 'ids' && !(rest[name] as string[] | undefined)?.length,
  );
  return rest !== element && isEmptied ? undefined : rest;
}

/** What cannot stand without the elements goes with them: a bus's lines and units, a plant's steps, and so on. */
export function removeElements(scenario: Scenario, target: ListName, ids: readonly string[]): Scenario {
  const removed = new Set<unknown>(ids);
  const remove = elementsOf(scenario, target).flatMap(({ id }) => (removed.has(id) ? id : []));
  if (remove.length === 0) return scenario;
  // This also takes a period's or an outcome's values out of every profile.
  const rest = applyChanges(scenario, { [target]: { remove } });
  return LISTS.reduce((next, list) => {
    const references = referencesTo(target, list);
    if (references.length === 0) return next;
    const orphans: string[] = [];
    const elements = elementsOf(next, list).map((element) => {
      const kept = detached(element, references, removed);
      if (!kept) orphans.push(element.id);
      return kept ?? element;
    });
    return removeElements(withList(next, list, elements), list, orphans);
  }, rest);
}
