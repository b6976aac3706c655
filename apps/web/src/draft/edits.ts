import {
  FIELDS,
  InputError,
  LISTS,
  quote,
  readCell,
  ELEMENT_NOUNS,
  type Field,
  type ListName,
  type Scenario,
} from '@stackelgrid/model';
import type { Positions } from '../diagram/layout/positions.ts';
import { elementsOf, findElement, type Element, type ElementRef } from '../lib/elements.ts';
import type { CellEdit } from '../sheet/cells.ts';

// Each edit returns a new scenario, which may be invalid: a draft shows its problems in their cells until they are
// mended. Only ids must stay sound throughout, since changes are recorded by id.

const withList = (scenario: Scenario, list: ListName, elements: readonly Element[]): Scenario => ({
  ...scenario,
  [list]: elements,
});

/** What a typed text means in a field. Text that means nothing there is kept, to be shown as a problem. */
function typedValue(field: Field, text: string): unknown {
  try {
    return readCell(field, text) ?? (field.nullable ? null : undefined);
  } catch (error) {
    if (error instanceof InputError) return text.trim();
    throw error;
  }
}

function withField<Values extends object>(values: Values, field: Field, text: string): Values {
  const entries = Object.entries({ ...values, [field.name]: typedValue(field, text) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Values;
}

export const setSetting = (scenario: Scenario, field: Field, text: string): Scenario =>
  withField(scenario, field, text);

const referencesTo = (target: ListName, list: ListName) => FIELDS[list].filter(({ refersTo }) => refersTo === target);

/** Gives elements new ids, and makes whatever refers to them follow. */
function rename(scenario: Scenario, target: ListName, newIds: ReadonlyMap<string, string>): Scenario {
  if (newIds.size === 0) return scenario;
  const seen = new Set<string>();
  for (const element of elementsOf(scenario, target)) {
    const id = newIds.get(element.id) ?? element.id;
    if (id === '') throw new InputError(`Every ${ELEMENT_NOUNS[target]} needs an id.`);
    if (seen.has(id))
      throw new InputError(`There is already a ${ELEMENT_NOUNS[target]} ${quote(id)}. Choose another id.`);
    seen.add(id);
  }
  return LISTS.reduce((next, list) => {
    const fields = list === target ? ['id'] : referencesTo(target, list).map(({ name }) => name);
    const follow = (element: Element, field: string) => {
      const id = typeof element[field] === 'string' ? newIds.get(element[field]) : undefined;
      return id === undefined ? element : { ...element, [field]: id };
    };
    return withList(
      next,
      list,
      elementsOf(next, list).map((element) => fields.reduce(follow, element)),
    );
  }, scenario);
}

export function setCells(scenario: Scenario, list: ListName, edits: readonly CellEdit[]): Scenario {
  const editsById = Map.groupBy(edits, ({ id }) => id);
  const apply = (element: Element, { field: name, text }: CellEdit) => {
    const field = FIELDS[list].find((each) => each.name === name);
    return field && name !== 'id' ? withField(element, field, text) : element;
  };
  const elements = elementsOf(scenario, list).map(
    (element) => editsById.get(element.id)?.reduce(apply, element) ?? element,
  );
  const newIds = new Map(edits.filter(({ field }) => field === 'id').map(({ id, text }) => [id, text.trim()]));
  return rename(withList(scenario, list, elements), list, newIds);
}

const ID_PREFIXES: Partial<Record<ListName, string>> = {
  firms: 'F',
  buses: '',
  lines: 'L',
  generators: 'G',
  demands: 'D',
};

function freeId(scenario: Scenario, list: ListName): string {
  const used = new Set(elementsOf(scenario, list).map(({ id }) => id));
  let number = used.size + 1;
  const prefix = ID_PREFIXES[list] ?? '';
  while (used.has(prefix + number)) number++;
  return prefix + number;
}

/** Adds an element with plain starting values, at the selected bus or at the bus of the selected unit. */
export function addElement(
  scenario: Scenario,
  list: ListName,
  selected: ElementRef | null,
): { scenario: Scenario; added: ElementRef } {
  const near = selected && findElement(scenario, selected);
  const bus = near && (selected.list === 'buses' ? near.id : near.bus);
  const at = (field: string) => (bus ? { [field]: bus } : {});
  const values: Partial<Record<ListName, object>> = {
    firms: {},
    buses: {},
    lines: { ...at('from'), reactance: 0.1 },
    generators: { ...at('bus'), maxOutput: 100, costIntercept: 20 },
    demands: { ...at('bus'), quantity: 10 },
  };
  const id = freeId(scenario, list);
  return {
    scenario: withList(scenario, list, [...elementsOf(scenario, list), { id, ...values[list] }]),
    added: { list, id },
  };
}

/** A bus takes its lines and units with it. A firm leaves its generators without an owner. */
export function removeElements(scenario: Scenario, target: ListName, ids: readonly string[]): Scenario {
  const removed = new Set<unknown>(ids);
  return LISTS.reduce((next, list) => {
    const references = referencesTo(target, list);
    const kept = elementsOf(next, list).flatMap((element) => {
      if (list === target && removed.has(element.id)) return [];
      const reference = references.find(({ name }) => removed.has(element[name]));
      if (!reference) return element;
      return reference.required ? [] : withField(element, reference, '');
    });
    return withList(next, list, kept);
  }, scenario);
}

export function placeBuses(scenario: Scenario, positions: Positions): Scenario {
  const tidy = (coordinate: number) => Number(coordinate.toPrecision(7));
  const buses = scenario.buses.map((bus) => {
    const place = positions.get(bus.id);
    return !place || (place.x === bus.x && place.y === bus.y) ? bus : { ...bus, x: tidy(place.x), y: tidy(place.y) };
  });
  return { ...scenario, buses };
}
