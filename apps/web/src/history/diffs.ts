import { LISTS, type ElementDiff, type ListName, type PeriodDiff, type Scenario } from '@stackelgrid/model';
import type { Mark } from '../lib/colours.ts';
import { elementKey, elementsOf, elementsTitle, elementTitle, fieldsOf } from '../lib/elements.ts';
import { capitalised, count, figure, inputText, listOf, withUnit } from '../lib/format.ts';

/** A bus that only has a new place on the diagram. */
export const isMove = ({ list, type, fields }: ElementDiff) =>
  list === 'buses' && type === 'changed' && fields.every(({ field }) => field === 'x' || field === 'y');

export const placeTitle = (list: ListName | undefined, id: string | null | undefined) =>
  list && id != null ? elementTitle({ list, id }) : 'Scenario';

export const fieldTitle = (list: ListName | undefined, name: string) =>
  fieldsOf(list).find((field) => field.name === name)?.title ?? capitalised(name);

const MOST_VALUES_SHOWN = 6;

/** A short series in full, and a long one by its length and range. */
function seriesText(values: readonly number[]): string {
  if (values.length <= MOST_VALUES_SHOWN) return values.map((value) => inputText(value)).join('; ') || 'no values';
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return `${count(values.length, 'value')}, from ${inputText(sorted.at(0))} to ${inputText(sorted.at(-1))}`;
}

export type ValuePlace = Pick<PeriodDiff, 'period' | 'outcome'>;

/** Names one value of a profile. */
export function periodTitle({ period, outcome }: ValuePlace): string {
  return `${period ?? 'the one hour'}${outcome === null ? '' : ` (${outcome})`}`;
}

/** "08:00, 09:00 and 3 more". `places` may be only the first few of `total`. */
export function periodsText(places: readonly ValuePlace[], total = places.length): string {
  const named = places.slice(0, total > MOST_VALUES_SHOWN ? MOST_VALUES_SHOWN - 1 : total).map(periodTitle);
  return listOf(total > named.length ? [...named, `${figure(total - named.length, 0)} more`] : named, Infinity);
}

export function valueText(list: ListName | undefined, name: string, value: unknown): string {
  const field = fieldsOf(list).find((each) => each.name === name);
  if (value == null) return field?.nullable ? 'no limit' : 'not set';
  if (field?.type === 'series' && Array.isArray(value)) return seriesText(value as number[]);
  if (field?.type === 'seriesByOutcome' && typeof value === 'object')
    return `own values for ${listOf(Object.keys(value)) || 'no outcome'}`;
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
    const kept = new Set(elementsOf(after, list).map(({ id }) => id));
    return [list, [...elementsOf(after, list), ...elementsOf(before, list).filter(({ id }) => !kept.has(id))]];
  });
  return { ...after, ...Object.fromEntries(lists) };
}

const VERBS = { added: 'add', removed: 'remove', changed: 'change' };

/** A first draft of a version's message. */
export function summarise(diffs: readonly ElementDiff[]): string {
  const [only] = diffs;
  if (diffs.length === 1 && only.type === 'changed' && only.fields.length === 1) {
    const [{ field, after, periods }] = only.fields;
    if (periods?.length) return `Change profile ${only.elementId} in ${periodsText(periods)}`;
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
