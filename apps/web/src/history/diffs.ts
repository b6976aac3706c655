import { LISTS, type ElementDiff, type ListName, type Scenario } from '@stackelgrid/model';
import type { Mark } from '../lib/colours.ts';
import { elementKey, elementsOf, elementsTitle, elementTitle, fieldsOf } from '../lib/elements.ts';
import { capitalised, inputText, listOf, withUnit } from '../lib/format.ts';

/** A bus that only has a new place on the diagram. */
export const isMove = ({ list, type, fields }: ElementDiff) =>
  list === 'buses' && type === 'changed' && fields.every(({ field }) => field === 'x' || field === 'y');

export const placeTitle = (list: ListName | undefined, id: string | null | undefined) =>
  list && id != null ? elementTitle({ list, id }) : 'Scenario';

export const fieldTitle = (list: ListName | undefined, name: string) =>
  fieldsOf(list).find((field) => field.name === name)?.title ?? name;

export function valueText(list: ListName | undefined, name: string, value: unknown): string {
  const field = fieldsOf(list).find((each) => each.name === name);
  if (value == null) return field?.nullable ? 'no limit' : 'not set';
  return withUnit(inputText(value), field?.unit);
}

export function marksOf(diffs: readonly ElementDiff[]): Map<string, Mark> {
  return new Map(
    diffs.flatMap((diff) =>
      diff.list && !isMove(diff) ? [[elementKey({ list: diff.list, id: diff.elementId ?? '' }), diff.type]] : [],
    ),
  );
}

/** The later network with what was removed put back, so that one diagram can show both. */
export function withRemoved(before: Scenario, after: Scenario): Scenario {
  const lists = LISTS.map((list) => {
    const kept = new Set(after[list].map(({ id }) => id));
    return [list, [...after[list], ...elementsOf(before, list).filter(({ id }) => !kept.has(id))]];
  });
  return { ...after, ...Object.fromEntries(lists) };
}

const VERBS = { added: 'add', removed: 'remove', changed: 'change' };

/** A first draft of a version's message. */
export function summarise(diffs: readonly ElementDiff[]): string {
  const [only] = diffs;
  if (diffs.length === 1 && only.type === 'changed' && only.fields.length === 1) {
    const [{ field, after }] = only.fields;
    const subject = `${fieldTitle(only.list, field).toLowerCase()}${only.list ? ` of ${only.elementId}` : ''}`;
    return after === undefined || field === 'description'
      ? `Change ${subject}`
      : `Set ${subject} to ${valueText(only.list, field, after).replace('\u00a0', ' ')}`;
  }
  const groups = Map.groupBy(diffs, (diff) => `${isMove(diff) ? 'move' : VERBS[diff.type]} ${diff.list}`);
  const parts = [...groups].map(([key, group]) => {
    const [{ list }, ids] = [group[0], group.map(({ elementId = '' }) => elementId)];
    return `${key.split(' ')[0]} ${list ? elementsTitle(list, ids) : 'the settings'}`;
  });
  return capitalised(listOf(parts));
}
