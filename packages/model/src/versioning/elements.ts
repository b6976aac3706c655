import { FIELDS, SETTINGS_FIELDS, type Field } from '../fields.ts';
import { FORMAT, LIST_TABLE, LISTS, type ListName, type Scenario } from '../scenario.ts';

// Versioning treats all lists alike, and the settings as one more element that is in no list.

export type FieldValue = string | number | boolean | null | undefined;
export type Values = Record<string, FieldValue>;
export type Element = Values & { id: string };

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
