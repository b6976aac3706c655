import { FIELDS, SETTINGS_FIELDS, type Field } from '../fields.ts';
import { FORMAT, LIST_TABLE, LISTS, type ListName, type Scenario } from '../scenario.ts';

// Versioning treats all lists alike, and the settings as one more element that is in no list.

export type FieldValue = string | number | boolean | null | undefined | string[] | number[] | Record<string, number[]>;
export type Values = Record<string, FieldValue>;
export type Element = Values & { id: string };

/** Lists and series are compared by what they hold. */
export function isSameValue(first: FieldValue, second: FieldValue): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false;
  if (Array.isArray(first) || Array.isArray(second)) {
    if (!Array.isArray(first) || !Array.isArray(second) || first.length !== second.length) return false;
    return first.every((entry, index) => isSameValue(entry, second[index]));
  }
  const keys = Object.keys(first);
  if (keys.length !== Object.keys(second).length) return false;
  return keys.every((key) => Object.hasOwn(second, key) && isSameValue(first[key], second[key]));
}

export function fieldsOf(list: ListName | undefined): readonly Field[] {
  return list ? FIELDS[list] : SETTINGS_FIELDS;
}

export function elementsOf(scenario: Scenario, list: ListName): Element[] {
  return (scenario[list] ?? []) as Element[];
}

export function settingsOf(scenario: Scenario): Values {
  const values = scenario as unknown as Values;
  return Object.fromEntries(SETTINGS_FIELDS.flatMap(({ name }) => (name in values ? [[name, values[name]]] : [])));
}

export function byId(elements: readonly Element[]): Map<string, Element> {
  return new Map(elements.map((element) => [element.id, element]));
}

export function assemble(settings: Values, elements: (list: ListName) => Element[]): Scenario {
  const lists = LISTS.map((list) => [list, elements(list)] as const);
  const kept = lists.filter(([list, { length }]) => length > 0 || !LIST_TABLE[list].optional);
  return { format: FORMAT, ...settings, ...Object.fromEntries(kept) } as Scenario;
}

export function emptyScenario(name: string): Scenario {
  return assemble({ name }, () => []);
}

export function isSameOrder(first: readonly string[], second: readonly string[]): boolean {
  return first.length === second.length && first.every((id, index) => id === second[index]);
}
