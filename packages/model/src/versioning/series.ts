import { InputError, quote } from '../errors.ts';
import { ELEMENT_NOUNS, type ListName, type Profile, type Scenario } from '../scenario.ts';
import { closestMatch } from '../suggest.ts';
import { isSameOrder } from './elements.ts';

// A profile lists its values by position, but each belongs to a period's id, and follows it when periods change.

/** Periods' ids in order. A scenario without periods has one, whose id here is '', as no real one's can be. */
export type Axis = readonly string[];

export function axisOf(periods: readonly { id: string }[] | undefined): Axis {
  return periods?.length ? periods.map(({ id }) => id) : [''];
}

export function placesOf(axis: Axis): Map<string, number> {
  return new Map(axis.map((id, index) => [id, index]));
}

/** The outcome's own series, if it has one. */
export function ownSeries(profile: Profile | undefined, outcome: string): number[] | undefined {
  const outcomes = profile?.outcomes;
  return outcomes && Object.hasOwn(outcomes, outcome) ? outcomes[outcome] : undefined;
}

/** The series that holds in an outcome; `null` stands for those without their own. */
export function seriesIn(profile: Profile, outcome: string | null): number[] {
  return (outcome === null ? undefined : ownSeries(profile, outcome)) ?? profile.values;
}

/** The outcomes that have their own series in any of the profiles. */
export function outcomesIn(...profiles: (Profile | undefined)[]): string[] {
  return [...new Set(profiles.flatMap((profile) => Object.keys(profile?.outcomes ?? {})))].sort();
}

export function withOutcomes({ outcomes: _old, ...profile }: Profile, own: [string, number[]][]): Profile {
  const sorted = [...own].sort(([first], [second]) => (first < second ? -1 : 1));
  return own.length > 0 ? { ...profile, outcomes: Object.fromEntries(sorted) } : profile;
}

export function keepOutcomes(profile: Profile, isKept: (outcome: string) => boolean): Profile {
  const own = Object.entries(profile.outcomes ?? {});
  const kept = own.filter(([outcome]) => isKept(outcome));
  return kept.length < own.length ? withOutcomes(profile, kept) : profile;
}

/** Puts a profile's values in the order of other periods, with NaN for a new one. A series that did not fit stays. */
export function realigner(from: Axis, to: Axis): (profile: Profile) => Profile {
  if (isSameOrder(from, to)) return (profile) => profile;
  const places = placesOf(from);
  const sources = to.map((id) => places.get(id));
  const move = (series: number[]) =>
    Array.isArray(series) && series.length === from.length
      ? sources.map((source) => (source === undefined ? NaN : series[source]))
      : series;
  return (profile) =>
    withOutcomes(
      { ...profile, values: move(profile.values) },
      Object.entries(profile.outcomes ?? {}).map(([outcome, series]) => [outcome, move(series)]),
    );
}

/** Sets one value of a profile. */
export interface ValueChange {
  /** The profile. */
  id: string;
  /** Left out where the scenario has no periods. */
  period?: string | null;
  /** Sets the outcome's own series, which starts as a copy of `values` if it has none. */
  outcome?: string | null;
  value: number;
}

function unknown(list: ListName, id: string, known: Iterable<string>): never {
  const meant = closestMatch(id, known);
  const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Check its id.';
  throw new InputError(`There is no ${ELEMENT_NOUNS[list]} ${quote(id)} to set a value in. ${remedy}`);
}

/** Plain values are set first, so that an outcome's new series starts from them. Each series is copied once. */
export function setValues(
  profiles: Profile[],
  changes: readonly ValueChange[],
  horizon: Pick<Scenario, 'periods' | 'outcomes'>,
): Profile[] {
  if (changes.length === 0) return profiles;
  const places = placesOf(axisOf(horizon.periods));
  const outcomes = new Set(horizon.outcomes?.map(({ id }) => id));
  const byId = new Map(profiles.map((profile) => [profile.id, profile]));
  const copies = new Set<number[]>();
  const plainFirst = [...changes].sort((a, b) => Number(a.outcome != null) - Number(b.outcome != null));
  for (const { id, period, outcome = null, value } of plainFirst) {
    const profile = byId.get(id) ?? unknown('profiles', id, byId.keys());
    if (period == null && !places.has(''))
      throw new InputError(`A value of profile ${quote(id)} has no period. Name one.`);
    const place = places.get(period ?? '') ?? unknown('periods', period ?? '', places.keys());
    if (outcome !== null && !outcomes.has(outcome)) unknown('outcomes', outcome, outcomes);
    let series = outcome === null ? profile.values : ownSeries(profile, outcome);
    if (!series || !copies.has(series)) {
      series = seriesIn(profile, outcome)?.slice() ?? new Array<number>(places.size).fill(NaN);
      copies.add(series);
      const own = outcome === null ? undefined : Object.entries({ ...profile.outcomes, [outcome]: series });
      byId.set(id, own ? withOutcomes(profile, own) : { ...profile, values: series });
    }
    series[place] = value;
  }
  return [...byId.values()];
}
