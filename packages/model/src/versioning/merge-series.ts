import { describeProblem, InputError, quote, someOf } from '../errors.ts';
import { listOf, type Profile, type Scenario } from '../scenario.ts';
import { mapSides, type Disputes, type PeriodConflict, type Resolution, type Side, type Sides } from './conflicts.ts';
import { diffFields } from './diff.ts';
import { isSameValue } from './elements.ts';
import { axisOf, outcomesIn, ownSeries, realigner, seriesIn, withOutcomes, type Axis } from './series.ts';

type SeriesField = 'values' | 'outcomes';
type SeriesSides = Sides<number[] | undefined> & { outcome: string | null };

/** What the merge keeps: the periods by their place on the axis, and the outcomes by id. */
export interface Kept {
  periods: boolean[];
  outcomes: Set<string>;
}

const known = (value: number) => (Number.isNaN(value) ? undefined : value);

/** The value that three sides agree on, or `undefined` if they clash. A side with NaN has no say. */
function agreed({ base, ours, theirs }: Sides<number>): number | undefined {
  if (Number.isNaN(ours)) return theirs;
  if (Number.isNaN(theirs) || theirs === base || theirs === ours) return ours;
  return ours === base ? theirs : undefined;
}

function chosen({ take, value }: Resolution, values: Sides<number>): number {
  if (take) return values[take];
  if (typeof value === 'number') return value;
  throw new InputError("A resolution for a profile's values takes a side, or gives a number.");
}

function describeClash({ period, outcome }: PeriodConflict): string {
  return `${period === null ? 'the one period' : `period ${quote(period)}`}${outcome === null ? '' : ` of outcome ${quote(outcome)}`}`;
}

/** Merges profiles value by value. All are laid on one axis with every side's periods, and have NaN where a side lacks one. */
export class SeriesMerger {
  readonly axis: Axis;
  readonly profiles: Sides<Map<string, Profile>>;
  readonly #scenarios: Sides<Scenario>;
  readonly #outcomes: Sides<Set<string>>;
  readonly #disputes: Disputes;

  constructor(scenarios: Sides<Scenario>, disputes: Disputes) {
    const axes = mapSides(scenarios, ({ periods }) => axisOf(periods));
    this.axis = [...new Set([...axes.ours, ...axes.theirs, ...axes.base])];
    this.profiles = mapSides(scenarios, (scenario) => {
      const realign = realigner(axisOf(scenario.periods), this.axis);
      return new Map(listOf(scenario, 'profiles').map((profile) => [profile.id, realign(profile)]));
    });
    this.#scenarios = scenarios;
    this.#outcomes = mapSides(scenarios, ({ outcomes }) => new Set(outcomes?.map(({ id }) => id)));
    this.#disputes = disputes;
  }

  /** The periods and outcomes in which a side changed a value of the base's, each with a profile that it changed. */
  editsOf(side: Side): Record<'periods' | 'outcomes' | 'profiles', Map<string, string>> {
    const edits = { periods: new Map(), outcomes: new Map(), profiles: new Map() };
    for (const [id, before] of this.profiles.base) {
      const after = this.profiles[side].get(id);
      if (!after || after === before) continue;
      for (const outcome of [null, ...outcomesIn(before, after)]) {
        const [old, fresh] = [this.#series('base', before, outcome), this.#series(side, after, outcome)];
        fresh?.forEach((value, index) => {
          // A comparison with NaN is false, so a period that either lacks is no edit.
          if (!old || !(Math.abs(value - old[index]) > 0)) return;
          edits.periods.set(this.axis[index], id);
          edits.profiles.set(id, id);
          if (outcome !== null) edits.outcomes.set(outcome, id);
        });
      }
    }
    return edits;
  }

  /** Merges a profile that both sides have, or fits one that `only` one has to what the merge keeps. */
  merge(id: string, kept: Kept, only?: Side): Profile {
    const sides = mapSides(this.profiles, (profiles) => profiles.get(id));
    const speaking: readonly Side[] = only ? [only] : ['ours', 'theirs'];
    const seriesOf = (outcome: string | null) => {
      const [base, ours, theirs] = (['base', ...speaking] as const).map((side) =>
        this.#series(side, sides[side], outcome),
      );
      return { outcome, base, ours, theirs };
    };
    const [values] = this.#mergeField(id, 'values', [seriesOf(null)], kept);
    const outcomes = outcomesIn(...speaking.map((side) => sides[side])).filter((outcome) => kept.outcomes.has(outcome));
    const merged = this.#mergeField(id, 'outcomes', outcomes.map(seriesOf), kept, values);
    // An outcome's own series goes if a side removed it, unless the other's changes make it differ.
    const own = outcomes.flatMap((outcome, place): [string, number[]][] => {
      const has = (side: Side) => !this.#outcomes[side].has(outcome) || ownSeries(sides[side], outcome);
      const wasRemoved = ownSeries(sides.base, outcome) && !speaking.every(has);
      const differs = () =>
        merged[place].some((value, index) => kept.periods[index] && !isSameValue(value, values[index]));
      return wasRemoved && !differs() ? [] : [[outcome, merged[place]]];
    });
    const profile = withOutcomes({ id, values }, own);
    return (
      speaking.map((side) => sides[side]).find((side) => diffFields('profiles', side, profile).length === 0) ?? profile
    );
  }

  /** Where no side has a value, an outcome's own series takes the `plain` one. */
  #mergeField(id: string, field: SeriesField, all: SeriesSides[], kept: Kept, plain?: number[]): number[][] {
    const place = { list: 'profiles', elementId: id, field } as const;
    const clashes: PeriodConflict[] = [];
    let general: Resolution | undefined;
    const merged = all.map(({ outcome, base, ours, theirs }) => {
      const changed = ours === base ? theirs : theirs === base || theirs === ours ? ours : undefined;
      if (changed && !changed.includes(NaN)) return changed;
      return this.axis.map((periodId, index) => {
        const values = { base: base?.[index] ?? NaN, ours: ours?.[index] ?? NaN, theirs: theirs?.[index] ?? NaN };
        const value = agreed(values);
        if (!kept.periods[index] || (value !== undefined && !Number.isNaN(value))) return value ?? values.ours;
        const period = periodId || null;
        const single = (period ?? outcome) !== null && this.#disputes.useResolution({ ...place, period, outcome });
        if (single) return chosen(single, values);
        if (value !== undefined) return plain?.[index] ?? NaN;
        general ??= this.#disputes.useResolution(place);
        if (general) return chosen(general, values);
        clashes.push({ period, outcome, ...mapSides(values, known) });
        return values.ours;
      });
    });
    if (clashes.length > 0) this.#report(id, field, clashes);
    return merged;
  }

  /** A side says nothing of an outcome that it does not have. */
  #series(side: Side, profile: Profile | undefined, outcome: string | null): number[] | undefined {
    return profile && (outcome === null || this.#outcomes[side].has(outcome)) ? seriesIn(profile, outcome) : undefined;
  }

  #report(id: string, field: SeriesField, periods: PeriodConflict[]): void {
    const place = { list: 'profiles', elementId: id, field } as const;
    const whole = mapSides(this.#scenarios, ({ profiles }) => profiles?.find((profile) => profile.id === id)?.[field]);
    const cause = `both sides changed ${someOf(periods.map(describeClash))}. Choose a side, or give a value.`;
    const message = describeProblem({ ...place, message: cause });
    this.#disputes.conflicts.push({ type: 'field', ...place, ...whole, periods, message });
  }
}
