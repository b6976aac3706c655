import {
  ELEMENT_NOUNS,
  FIELDS,
  listOf,
  LISTS,
  SETTINGS_FIELDS,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import { capitalised, figure, shortened } from './format.ts';

export interface ElementRef {
  list: ListName;
  id: string;
}

/** Any element, read by field name. In a draft, a field may hold a value that is not yet valid. */
export type Element = { id: string } & Record<string, unknown>;

export const elementsOf = (scenario: Scenario, list: ListName): readonly Element[] => listOf(scenario, list);

export function findElement(scenario: Scenario, { list, id }: ElementRef): Element | undefined {
  return elementsOf(scenario, list).find((element) => element.id === id);
}

/** Names an element in a link or a map. */
export const elementKey = ({ list, id }: ElementRef) => `${list}:${id}`;

export function parseElementKey(key: string | null): ElementRef | null {
  const list = LISTS.find((name) => key?.startsWith(`${name}:`));
  return key && list ? { list, id: key.slice(list.length + 1) } : null;
}

/** The API names an element by its kind, and the model by its list. */
type ElementKind = Uppercase<(typeof ELEMENT_NOUNS)[ListName]>;
export const kindOf = (list: ListName) => ELEMENT_NOUNS[list].toUpperCase() as ElementKind;
export const listOfKind = (kind: ElementKind | null) => LISTS.find((list) => kindOf(list) === kind);
export const elementInput = ({ list, id }: ElementRef) => ({ kind: kindOf(list), id });

export function elementRef(reference: { kind: ElementKind; id: string } | null): ElementRef | null {
  const list = reference && listOfKind(reference.kind);
  return reference && list ? { list, id: reference.id } : null;
}

/** Without a list, the fields are those of the scenario's settings. */
export const fieldsOf = (list: ListName | undefined) => (list ? FIELDS[list] : SETTINGS_FIELDS);

export const elementTitle = ({ list, id }: ElementRef) => `${capitalised(ELEMENT_NOUNS[list])} ${id}`;

export const pluralOf = (list: ListName) => (list === 'storage' ? 'stores' : list);

/** "bus 7", or "12 buses". */
export const elementsTitle = (list: ListName, ids: readonly string[]) =>
  ids.length === 1 ? `${ELEMENT_NOUNS[list]} ${ids[0]}` : `${figure(ids.length, 0)} ${pluralOf(list)}`;

const LONGEST_TITLE = 40;

export function firmTitle(scenario: Scenario, id: string): string {
  return shortened(scenario.firms.find((firm) => firm.id === id)?.name || `Firm ${id}`, LONGEST_TITLE);
}

export const firmOptions = (scenario: Scenario) =>
  scenario.firms.map(({ id }) => ({ value: id, label: firmTitle(scenario, id) }));

export const byId = <Item extends { id: string }>(items: readonly Item[]) =>
  new Map(items.map((item) => [item.id, item]));
