import { LISTS, type ListName, type Profile, type Scenario } from '../scenario.ts';
import { byId, elementsOf, fieldsOf, isSameOrder, isSameValue, settingsOf } from './elements.ts';
import type { Element, FieldValue, Values } from './elements.ts';
import { positionDiffs } from './positions.ts';
import { axisOf, outcomesIn, placesOf, seriesIn } from './series.ts';

/** One value of a profile. A side that lacks the period has none. */
export interface PeriodDiff {
  /** `null` where the scenario has no periods. */
  period: string | null;
  /** `null` for the profile's plain `values`. */
  outcome: string | null;
  before?: number;
  after?: number;
}

/** `undefined` stands for a field that is left out. */
export interface FieldDiff {
  field: string;
  before: FieldValue;
  after: FieldValue;
  /** For the `values` or `outcomes` of a profile that both sides have: the values that differ. */
  periods?: PeriodDiff[];
}

/** Without `list` and `elementId` it concerns the settings. */
export interface ElementDiff {
  list?: ListName;
  elementId?: string;
  type: 'added' | 'removed' | 'changed';
  fields: FieldDiff[];
}

type Periods = Partial<Record<'before' | 'after', readonly { id: string }[]>>;
type FieldDiffer = (before?: Values, after?: Values) => FieldDiff[];

export function diffFields(list: ListName | undefined, before?: Values, after?: Values): FieldDiff[] {
  if (before === after) return [];
  return fieldsOf(list)
    .filter(({ name }) => !isSameValue(before?.[name], after?.[name]))
    .map(({ name }) => ({ field: name, before: before?.[name], after: after?.[name] }));
}

/** Compares profiles period by period, so that values which only moved with their periods do not differ. */
function profileDiffer(periods: Periods): FieldDiffer {
  const [oldAxis, newAxis] = [axisOf(periods.before), axisOf(periods.after)];
  const isAligned = isSameOrder(oldAxis, newAxis);
  const axis = isAligned ? newAxis : [...new Set([...newAxis, ...oldAxis])];
  const [oldPlaces, newPlaces] = [oldAxis, newAxis].map((own) => {
    const places = isAligned ? undefined : placesOf(own);
    return axis.map((id, index) => (places ? (places.get(id) ?? -1) : index));
  });

  function diffSeries(from: Profile, to: Profile, outcome: string | null): PeriodDiff[] {
    const [old, fresh] = [seriesIn(from, outcome), seriesIn(to, outcome)];
    const diffs: PeriodDiff[] = [];
    axis.forEach((period, index) => {
      const [before, after] = [old?.[oldPlaces[index]], fresh?.[newPlaces[index]]];
      if (!isSameValue(before, after)) diffs.push({ period: period || null, outcome, before, after });
    });
    return diffs;
  }

  return (before, after) => {
    if (!before || !after) return diffFields('profiles', before, after);
    if (isAligned && before === after) return [];
    const [from, to] = [before as Profile, after as Profile];
    const diffs = {
      values: diffSeries(from, to, null),
      outcomes: outcomesIn(from, to).flatMap((outcome) => diffSeries(from, to, outcome)),
    };
    // A draft may have more values than periods, and an outcome its own copy of the same values.
    const isReshaped = {
      values: isAligned && from.values?.length !== to.values?.length,
      outcomes: !isSameOrder(outcomesIn(from), outcomesIn(to)),
    };
    return (['values', 'outcomes'] as const)
      .filter((field) => diffs[field].length > 0 || isReshaped[field])
      .map((field) => ({ field, before: from[field], after: to[field], periods: diffs[field] }));
  };
}

function differOf(list: ListName, periods: Periods | undefined): FieldDiffer {
  return list === 'profiles' && periods ? profileDiffer(periods) : (before, after) => diffFields(list, before, after);
}

function elementDiff(list: ListName, elementId: string, fields: FieldDiff[], before?: Values, after?: Values) {
  if (fields.length === 0) return undefined;
  return { list, elementId, type: before ? (after ? 'changed' : 'removed') : 'added', fields } satisfies ElementDiff;
}

/** How one element differs, if it does. With both sides' `periods`, a profile is compared period by period. */
export function diffElement(
  list: ListName,
  elementId: string,
  before?: Values,
  after?: Values,
  periods?: Periods,
): ElementDiff | undefined {
  return elementDiff(list, elementId, differOf(list, periods)(before, after), before, after);
}

export function diffList(list: ListName, from: Element[], to: Element[], differ = differOf(list, undefined)) {
  const unmatched = byId(from);
  const diffs: (ElementDiff | undefined)[] = [];
  for (const after of to) {
    const before = unmatched.get(after.id);
    diffs.push(elementDiff(list, after.id, differ(before, after), before, after));
    unmatched.delete(after.id);
  }
  for (const [id, before] of unmatched) diffs.push(elementDiff(list, id, differ(before), before));
  return diffs.filter((diff) => diff !== undefined);
}

function periodDiffer({ before: from, after: to }: Periods): FieldDiffer {
  const moves = positionDiffs(from, to);
  return (before, after) => diffFields('periods', before, after).concat(moves.get(after?.id as string) ?? []);
}

/** What differs, by element and field. The order of a list is not reported, but for that of the periods. */
export function diffScenarios(from: Scenario, to: Scenario): ElementDiff[] {
  const fields = diffFields(undefined, settingsOf(from), settingsOf(to));
  const settings: ElementDiff[] = fields.length > 0 ? [{ type: 'changed', fields }] : [];
  const periods = { before: from.periods, after: to.periods };
  const lists = LISTS.map((list) => {
    if (from[list] === to[list] && (list !== 'profiles' || from.periods === to.periods)) return [];
    const differ = list === 'periods' ? periodDiffer(periods) : differOf(list, periods);
    return diffList(list, elementsOf(from, list), elementsOf(to, list), differ);
  });
  return settings.concat(...lists);
}
