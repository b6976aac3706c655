import { describeProblem, InputError, quote, someOf } from '../errors.ts';
import { listOf, type Profile, type Scenario } from '../scenario.ts';
import { mapSides, type Disputes, type PeriodConflict, type Resolution, type Side, type Sides } from './conflicts.ts';
import { isSameValue } from './elements.ts';
import { axisOf, outcomesIn, ownSeries, realigner, seriesIn, withOutcomes, type Axis } from './series.ts';

const known = (value: number) => (Number.isNaN(value) ? undefined : value);

/** The value that three sides agree on, or `undefined` if they clash. A side with NaN has no say. */
function agreed(base: number, ours: number, theirs: number): number | undefined {
  if (Number.isNaN(ours)) return theirs;
  if (Number.isNaN(theirs) || theirs === base || theirs === ours) return ours;
  return ours === base ? theirs : undefined;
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

  /** Merges a profile that both sides have, or completes one that `only` one has. `isKept` says what the merge keeps. */
  merge(id: string, isKept: (list: 'periods' | 'outcomes', id: string) => boolean, only?: Side): Profile {
    const sides = mapSides(this.profiles, (profiles) => profiles.get(id));
    const speaking: readonly Side[] = only ? [only] : ['ours', 'theirs'];
    const keptPeriods = this.axis.map((period) => isKept('periods', period));
    const mergeField = (field: 'values' | 'outcomes', outcomes: (string | null)[], plain?: number[]) => {
      const clashes: PeriodConflict[] = [];
      const place = { list: 'profiles', elementId: id, field } as const;
      let general: Resolution | undefined;
      const merged = outcomes.map((outcome) => {
        const [base, ours, theirs] = (['base', ...speaking] as const).map((side) =>
          this.#series(side, sides[side], outcome),
        );
        return this.axis.map((periodId, index) => {
          const values = { base: base?.[index] ?? NaN, ours: ours?.[index] ?? NaN, theirs: theirs?.[index] ?? NaN };
          const value = agreed(values.base, values.ours, values.theirs);
          if (!keptPeriods[index] || (value !== undefined && !Number.isNaN(value))) return value ?? values.ours;
          const period = periodId || null;
          const single = (period ?? outcome) !== null && this.#disputes.useResolution({ ...place, period, outcome });
          if (single) return this.#chosen(single, values);
          // A period that is new to an outcome's own series has the value that holds there on the side that added it.
          if (value !== undefined) return plain?.[index] ?? NaN;
          general ??= this.#disputes.useResolution(place);
          if (general) return this.#chosen(general, values);
          clashes.push({ period, outcome, ...mapSides(values, known) });
          return values.ours;
        });
      });
      if (clashes.length > 0) this.#report(place, clashes);
      return merged;
    };
    const [values] = mergeField('values', [null]);
    const outcomes = outcomesIn(...speaking.map((side) => sides[side])).filter((outcome) =>
      isKept('outcomes', outcome),
    );
    const own = mergeField('outcomes', outcomes, values).map((series, index): [string, number[]] => [
      outcomes[index],
      series,
    ]);
    const isDropped = ([outcome, series]: [string, number[]]) =>
      sides.base &&
      ownSeries(sides.base, outcome) &&
      speaking.some((side) => this.#outcomes[side].has(outcome) && !ownSeries(sides[side] as Profile, outcome)) &&
      series.every((value, index) => !keptPeriods[index] || isSameValue(value, values[index]));
    return withOutcomes(
      { id, values },
      own.filter((entry) => !isDropped(entry)),
    );
  }

  /** A side says nothing of an outcome that it does not have. */
  #series(side: Side, profile: Profile | undefined, outcome: string | null): number[] | undefined {
    return profile && (outcome === null || this.#outcomes[side].has(outcome)) ? seriesIn(profile, outcome) : undefined;
  }

  #chosen({ take, value }: Resolution, values: Sides<number>): number {
    if (take) return values[take];
    if (typeof value === 'number') return value;
    throw new InputError("A resolution for a profile's values takes a side, or gives a number.");
  }

  #report(
    place: { list: 'profiles'; elementId: string; field: 'values' | 'outcomes' },
    periods: PeriodConflict[],
  ): void {
    const whole = mapSides(
      this.#scenarios,
      ({ profiles }) => profiles?.find(({ id }) => id === place.elementId)?.[place.field],
    );
    const cause = `both sides changed ${someOf(periods.map(describeClash))}. Choose a side, or give a value.`;
    const message = describeProblem({ ...place, message: cause });
    this.#disputes.conflicts.push({ type: 'field', ...place, ...whole, periods, message });
  }
}
