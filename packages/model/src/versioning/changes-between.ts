import { LISTS, listOf, type ListName, type Profile, type Scenario } from '../scenario.ts';
import { carriedProfiles, type Changes, type ListChanges, type ProfileChanges } from './changes.ts';
import { diffFields, diffList, type FieldDiff } from './diff.ts';
import { elementsOf, isSameOrder, isSameValue, settingsOf, type Element, type Values } from './elements.ts';
import { axisOf, outcomesIn, ownSeries, placesOf, type Axis, type ValueChange } from './series.ts';

/** A series is sent whole once more than this share of it, and more than a few values, differ. */
const WHOLE_SHARE = 1 / 8;
const FEW_VALUES = 24;

function patchOf(fields: FieldDiff[]): Values {
  return Object.fromEntries(fields.map(({ field, after }) => [field, after ?? null]));
}

function listChanges(list: ListName, from: Element[], to: Element[]): ListChanges {
  if (from === to) return {};
  const upsert: ListChanges['upsert'] = [];
  const remove: string[] = [];
  const resulting = new Set(from.map(({ id }) => id));
  for (const { elementId: id = '', type, fields } of diffList(list, from, to)) {
    if (type === 'removed') {
      remove.push(id);
      resulting.delete(id);
    } else {
      upsert.push({ id, ...patchOf(fields) });
      resulting.add(id);
    }
  }
  const order = to.map(({ id }) => id);
  return {
    ...(upsert.length > 0 && { upsert }),
    ...(remove.length > 0 && { remove }),
    ...(!isSameOrder([...resulting], order) && { order }),
  };
}

/** The single values that turn one profile into the other, unless they are many or cannot do it. */
function valueChanges(from: Profile, to: Profile, axis: Axis, outcomes: Set<string>): ValueChange[] | undefined {
  if (outcomesIn(from).some((outcome) => !ownSeries(to, outcome))) return undefined;
  const fits = (series: unknown): series is number[] => Array.isArray(series) && series.length === axis.length;
  const changes: ValueChange[] = [];
  const own = outcomesIn(to);
  const most = Math.max(FEW_VALUES, WHOLE_SHARE * axis.length * (1 + own.length));
  for (const outcome of [undefined, ...own]) {
    const [old, fresh] = [from, to].map((side) => (outcome === undefined ? side.values : ownSeries(side, outcome)));
    const start = outcome === undefined ? old : (old ?? to.values);
    if (!fits(start) || !fits(fresh)) return undefined;
    if (outcome !== undefined && !outcomes.has(outcome)) return undefined;
    const count = changes.length;
    for (const [index, period] of axis.entries()) {
      if (isSameValue(start[index], fresh[index])) continue;
      const place = { id: to.id, ...(period && { period }), ...(outcome !== undefined && { outcome }) };
      if (changes.push({ ...place, value: fresh[index] }) > most) return undefined;
    }
    if (!old && changes.length === count) return undefined;
  }
  return changes;
}

function profileChanges(from: Scenario, to: Scenario): ProfileChanges {
  const carried = carriedProfiles(from, to);
  const changes = listChanges('profiles', carried, elementsOf(to, 'profiles')) as ProfileChanges;
  const axis = axisOf(to.periods);
  if (!changes.upsert || placesOf(axis).size < axis.length) return changes;
  const [old, fresh] = [carried, listOf(to, 'profiles')].map((side) => new Map(side.map((one) => [one.id, one])));
  const outcomes = new Set(to.outcomes?.map(({ id }) => id));
  const singles = changes.upsert.map(({ id }) => {
    const [before, after] = [old.get(id), fresh.get(id)];
    return before && after && valueChanges(before, after, axis, outcomes);
  });
  const { upsert: all, ...rest } = changes;
  const [upsert, setValues] = [all.filter((_, index) => !singles[index]), singles.flatMap((values) => values ?? [])];
  return { ...(upsert.length > 0 && { upsert }), ...rest, ...(setValues.length > 0 && { setValues }) };
}

/** The least changes that `applyChanges` needs to turn `from` into exactly `to`. */
export function changesBetween(from: Scenario, to: Scenario): Changes {
  const changesOf = (list: ListName) =>
    list === 'profiles' ? profileChanges(from, to) : listChanges(list, elementsOf(from, list), elementsOf(to, list));
  const parts = [
    ['settings', patchOf(diffFields(undefined, settingsOf(from), settingsOf(to)))] as const,
    ...LISTS.map((list) => [list, changesOf(list)] as const),
  ];
  return Object.fromEntries(parts.filter(([, part]) => Object.keys(part).length > 0));
}
