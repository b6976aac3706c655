import { horizonOf, type ConstraintResult, type Scenario } from '@stackelgrid/model';

/** One limit, over all the periods and outcomes in which it binds. */
export interface BindingLimit extends Pick<ConstraintResult, 'kind' | 'id' | 'outage'> {
  /** For how long it is expected to bind. */
  hours: number;
  /** Its shadow price, summed by hours and probability: what one more MW of it would save, in $. */
  value: number;
  /** Where its shadow price is highest. */
  peak: ConstraintResult;
}

/** The most valuable first. */
export function bindingLimits(scenario: Scenario, constraints: readonly ConstraintResult[]): BindingLimit[] {
  const { periods, outcomes } = horizonOf(scenario);
  const hoursOf = new Map(periods.map(({ id, hours }) => [id, hours]));
  const probabilityOf = new Map(outcomes.map(({ id, probability }) => [id, probability]));
  const limits = new Map<string, BindingLimit>();
  for (const constraint of constraints) {
    const { kind, id, outage, period, outcome, shadowPrice } = constraint;
    const key = JSON.stringify([kind, id, outage]);
    const limit = limits.get(key) ?? { kind, id, outage, hours: 0, value: 0, peak: constraint };
    const hours = (hoursOf.get(period) ?? 0) * (probabilityOf.get(outcome) ?? 0);
    limit.hours += hours;
    limit.value += hours * shadowPrice;
    if (shadowPrice > limit.peak.shadowPrice) limit.peak = constraint;
    limits.set(key, limit);
  }
  return [...limits.values()].sort((a, b) => b.value - a.value);
}
