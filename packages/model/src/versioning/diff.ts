import { LISTS, type ListName, type Scenario } from '../scenario.ts';
import type { Changes, ListChanges } from './changes.ts';
import { byId, elementsOf, fieldsOf, isSameOrder, settingsOf, type FieldValue, type Values } from './elements.ts';

/** `undefined` stands for a field that is left out. */
export interface FieldDiff {
  field: string;
  before: FieldValue;
  after: FieldValue;
}

/** Without `list` and `elementId` it concerns the settings. */
export interface ElementDiff {
  list?: ListName;
  elementId?: string;
  type: 'added' | 'removed' | 'changed';
  fields: FieldDiff[];
}

export function diffFields(list: ListName | undefined, before?: Values, after?: Values): FieldDiff[] {
  if (before === after) return [];
  return fieldsOf(list)
    .filter(({ name }) => before?.[name] !== after?.[name])
    .map(({ name }) => ({ field: name, before: before?.[name], after: after?.[name] }));
}

/** How one element differs, if it does. */
export function diffElement(
  list: ListName,
  elementId: string,
  before?: Values,
  after?: Values,
): ElementDiff | undefined {
  const fields = diffFields(list, before, after);
  if (fields.length === 0) return undefined;
  return { list, elementId, type: before ? (after ? 'changed' : 'removed') : 'added', fields };
}

function diffList(list: ListName, from: Scenario, to: Scenario): ElementDiff[] {
  if (from[list] === to[list]) return [];
  const unmatched = byId(elementsOf(from, list));
  const diffs: (ElementDiff | undefined)[] = [];
  for (const after of elementsOf(to, list)) {
    diffs.push(diffElement(list, after.id, unmatched.get(after.id), after));
    unmatched.delete(after.id);
  }
  for (const [id, before] of unmatched) diffs.push(diffElement(list, id, before, undefined));
  return diffs.filter((diff) => diff !== undefined);
}

/** What differs, by element and field. The order of a list is not reported. */
export function diffScenarios(from: Scenario, to: Scenario): ElementDiff[] {
  const fields = diffFields(undefined, settingsOf(from), settingsOf(to));
  const settings: ElementDiff[] = fields.length > 0 ? [{ type: 'changed', fields }] : [];
  return settings.concat(...LISTS.map((list) => diffList(list, from, to)));
}

function patchOf(fields: FieldDiff[]): Values {
  return Object.fromEntries(fields.map(({ field, after }) => [field, after ?? null]));
}

function listChanges(list: ListName, from: Scenario, to: Scenario): ListChanges {
  const upsert: ListChanges['upsert'] = [];
  const remove: string[] = [];
  const resulting = new Set(from[list].map(({ id }) => id));
  for (const { elementId: id = '', type, fields } of diffList(list, from, to)) {
    if (type === 'removed') {
      remove.push(id);
      resulting.delete(id);
    } else {
      upsert.push({ id, ...patchOf(fields) });
      resulting.add(id);
    }
  }
  const order = to[list].map(({ id }) => id);
  return {
    ...(upsert.length > 0 && { upsert }),
    ...(remove.length > 0 && { remove }),
    ...(!isSameOrder([...resulting], order) && { order }),
  };
}

/** The least changes that `applyChanges` needs to turn `from` into exactly `to`. */
export function changesBetween(from: Scenario, to: Scenario): Changes {
  const parts = [
    ['settings', patchOf(diffFields(undefined, settingsOf(from), settingsOf(to)))] as const,
    ...LISTS.map((list) => [list, listChanges(list, from, to)] as const),
  ];
  return Object.fromEntries(parts.filter(([, part]) => Object.keys(part).length > 0));
}
