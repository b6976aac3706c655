import { quote, type Problem } from '../errors.ts';
import { LARGEST_NUMBER } from '../schema/values.ts';
import { isRecord, show } from '../shape-problems.ts';
import type { Element, Report } from './elements.ts';

/** Thirds written with six decimals still sum to 1. */
const PROBABILITY_TOLERANCE = 1.001e-6;

export function probabilityProblems(outcomes: readonly unknown[]): Problem[] {
  const probabilities = outcomes.map((outcome) => isRecord(outcome) && outcome.probability);
  if (outcomes.length === 0 || !probabilities.every((share) => typeof share === 'number')) return [];
  const sum = probabilities.reduce((total, share) => total + share, 0);
  if (!(Math.abs(sum - 1) > PROBABILITY_TOLERANCE)) return [];
  const { id } = outcomes[outcomes.length - 1] as Element;
  const place = {
    list: 'outcomes',
    index: outcomes.length - 1,
    ...(typeof id === 'string' && { elementId: id }),
  } as const;
  const message = `the outcomes' probabilities sum to ${Number(sum.toPrecision(10))}. Change them so that they sum to 1.`;
  return [{ ...place, field: 'probability', message }];
}

/** A profile whose series are all sound. */
export interface Factors {
  values: number[];
  outcomes: Map<string, number[]>;
  lowest: number;
  highest: number;
}

const isFactor = (value: unknown) => typeof value === 'number' && Math.abs(value) <= LARGEST_NUMBER;
const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** Checks profiles' series in plain loops, as a year has millions of values, and finds where a rule fails in them. */
export class SeriesRules {
  /** Without them no series is checked. */
  readonly #periods: readonly unknown[] | undefined;
  readonly #outcomeCount: number;
  readonly #profile: (id: unknown) => Element | undefined;
  readonly #factors = new Map<Element, Factors | undefined>();

  constructor(
    periods: readonly unknown[] | undefined,
    outcomes: readonly unknown[],
    profile: (id: unknown) => Element | undefined,
  ) {
    this.#periods = periods;
    this.#outcomeCount = outcomes.length;
    this.#profile = profile;
  }

  check({ values, outcomes }: Element, report: Report): void {
    const fault = Array.isArray(values) && this.#fault(values);
    if (fault) report('values', fault);
    for (const [outcome, own] of Object.entries(isRecord(outcomes) ? outcomes : {})) {
      const ownFault = Array.isArray(own) ? this.#fault(own) : `is ${show(own)}. Give a list of numbers.`;
      if (ownFault) return report('outcomes', `outcome ${quote(outcome)} ${ownFault}`);
    }
  }

  /** `undefined` for a profile that is unknown or at fault, which is reported elsewhere. */
  factors(id: unknown): Factors | undefined {
    const profile = this.#profile(id);
    if (profile && !this.#factors.has(profile)) this.#factors.set(profile, this.#measure(profile));
    return profile && this.#factors.get(profile);
  }

  /** The first period and outcome in which the two profiles' factors fail, in words. An absent profile is 1. */
  findFailure(profiles: [Factors | undefined, Factors?], fails: (first: number, second: number) => boolean) {
    const differing = new Set(profiles.flatMap((profile) => [...(profile?.outcomes.keys() ?? [])]));
    const isPlainUsed = differing.size < Math.max(1, this.#outcomeCount);
    for (const outcome of isPlainUsed ? [undefined, ...differing] : differing) {
      const [first, second] = profiles.map(
        (profile) => (outcome === undefined ? undefined : profile?.outcomes.get(outcome)) ?? profile?.values,
      );
      for (let period = 0; period < this.#length; period++) {
        const factors = [first?.[period] ?? 1, second?.[period] ?? 1] as const;
        if (!fails(factors[0], factors[1])) continue;
        const where = `in ${this.#name(period)}${outcome === undefined ? '' : ` of outcome ${quote(outcome)}`}`;
        return { factors, where };
      }
    }
    return undefined;
  }

  get #length(): number {
    return this.#periods?.length || 1;
  }

  #name(index: number): string {
    const period = this.#periods?.[index];
    if (period === undefined) return 'the one period';
    return isRecord(period) && typeof period.id === 'string'
      ? `period ${quote(period.id)}`
      : `period number ${index + 1}`;
  }

  #fault(series: readonly unknown[]): string | undefined {
    if (!this.#periods) return undefined;
    if (series.length !== this.#length) {
      const has = `has ${count(series.length, 'value')}, but the scenario has`;
      return this.#periods.length > 0
        ? `${has} ${count(this.#length, 'period')}. Give one value for each period.`
        : `${has} no periods. List a period for each value, or give one value.`;
    }
    for (let index = 0; index < series.length; index++) {
      const value = series[index];
      if (isFactor(value)) continue;
      if (value == null || Number.isNaN(value)) return `has no value for ${this.#name(index)}. Give a number.`;
      const bound = typeof value === 'number' ? ` within ±${LARGEST_NUMBER.toExponential()}` : '';
      return `has ${show(value)} for ${this.#name(index)}. Give a number${bound}.`;
    }
    return undefined;
  }

  #measure({ values, outcomes = {} }: Element): Factors | undefined {
    if (!isRecord(outcomes) || !this.#periods) return undefined;
    let [lowest, highest] = [Infinity, -Infinity];
    for (const series of [values, ...Object.values(outcomes)]) {
      if (!Array.isArray(series) || this.#fault(series)) return undefined;
      for (const value of series as number[]) {
        if (value < lowest) lowest = value;
        if (value > highest) highest = value;
      }
    }
    const own = new Map(Object.entries(outcomes as Record<string, number[]>));
    return { values: values as number[], outcomes: own, lowest, highest };
  }
}
