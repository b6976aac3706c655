import { idOf, offerOf, ownerOf } from '@stackelgrid/market';
import {
  horizonOf,
  isInService,
  type GainExplanation,
  type PeriodGain,
  type Scenario,
  type Snapshot,
} from '@stackelgrid/model';
import { productionCost } from '../report/figures.ts';
import { outageIdOf } from '../report/limits.ts';
import { expectedTotal, type Instant, type Moment } from './moments.ts';
import type { Played } from './replay.ts';

const MOST_LIMITS = 5;
/** Fewer MWh are rounding. */
const NOTHING = 1e-7;

const sumOf = <Item>(items: readonly Item[] = [], figureOf: (item: Item, index: number) => number) =>
  items.reduce((sum, item, index) => sum + figureOf(item, index), 0);

/** What the firm's plants and stores earn in an hour, with the volumes of one clearing at the prices of another. */
function earnings(
  { generators, storage }: Snapshot,
  firm: string,
  { output, charge, discharge }: Instant,
  { priceAt }: Instant,
): number {
  const plants = sumOf(generators, (unit, k) =>
    unit.firm === firm && isInService(unit) ? priceAt(unit.bus) * output[k] - productionCost(unit, output[k]) : 0,
  );
  const stores = sumOf(storage, ({ firm: owner, bus, dischargeCost = 0 }, k) =>
    owner === firm ? priceAt(bus) * (discharge[k] - charge[k]) - dischargeCost * discharge[k] : 0,
  );
  return plants + stores;
}

function payoffs({ contracts }: Snapshot, firm: string, { priceAt }: Instant): number {
  return sumOf(contracts, ({ firm: holder, kind, quantity, price = 0, bus, from, to }) =>
    holder === firm ? quantity * (kind === 'forward' ? price - priceAt(bus) : priceAt(to) - priceAt(from)) : 0,
  );
}

const profitIn = (snapshot: Snapshot, firm: string, instant: Instant) =>
  earnings(snapshot, firm, instant, instant) + payoffs(snapshot, firm, instant);

function meanPrice(moments: readonly Moment[], side: 'before' | 'after'): number | null {
  const served = expectedTotal(moments, (moment) => sumOf(moment[side].demands, ({ quantity }) => quantity));
  const paid = expectedTotal(moments, ({ snapshot, [side]: { demands, priceAt } }) =>
    sumOf(demands, ({ quantity }, k) => quantity * priceAt(snapshot.demands[k].bus)),
  );
  return served > NOTHING ? paid / served : null;
}

function limitsIn(scenario: Scenario, firm: string, { outcomes }: Played, period: number): PeriodGain['limits'] {
  const chances = horizonOf(scenario).outcomes;
  const weights = new Map<string, { weight: number; limit: PeriodGain['limits'][number] }>();
  outcomes.forEach(({ cleared: { program, solution } }, outcome) => {
    const { columnLabels } = program;
    for (let column = columnLabels.periodStarts[period]; column < columnLabels.periodStarts[period + 1]; column++) {
      const weight = chances[outcome].probability * Math.abs(solution.reducedCosts[column]);
      const kind = weight > NOTHING ? columnLabels.kindOf(column).limit?.cause : undefined;
      const label = kind && columnLabels.at(column);
      if (!label || ownerOf(scenario, label) === firm) continue;
      const limit = { kind, id: idOf(scenario, label), outage: outageIdOf(scenario, label) };
      const key = JSON.stringify(limit);
      weights.set(key, { limit, weight: weight + (weights.get(key)?.weight ?? 0) });
    }
  });
  const ranked = [...weights.values()].sort((first, second) => second.weight - first.weight);
  return ranked.slice(0, MOST_LIMITS).map(({ limit }) => limit);
}

/** `moments` are of the scenario in which the firm has made its choices. */
export function explain(scenario: Scenario, firm: string, played: Played, moments: readonly Moment[]): GainExplanation {
  const { periods, outcomes } = horizonOf(scenario);
  const gainOver = (some: readonly Moment[]) =>
    expectedTotal(
      some,
      ({ snapshot, before, after }) => profitIn(snapshot, firm, after) - profitIn(snapshot, firm, before),
    );
  const overOwn = (some: readonly Moment[], figureOf: (moment: Moment, generator: number) => number) =>
    expectedTotal(some, (moment) =>
      sumOf(scenario.generators, (unit, k) => (unit.firm === firm ? figureOf(moment, k) : 0)),
    );
  const totalOf = (outcome: number, side: 'before' | 'after') =>
    sumOf(moments, (moment) =>
      moment.outcome === outcome ? moment.hours * profitIn(moment.snapshot, firm, moment[side]) : 0,
    );
  return {
    gain: gainOver(moments),
    priceEffect: expectedTotal(
      moments,
      ({ snapshot, before, after }) => earnings(snapshot, firm, after, after) - earnings(snapshot, firm, after, before),
    ),
    volumeEffect: expectedTotal(
      moments,
      ({ snapshot, before, after }) =>
        earnings(snapshot, firm, after, before) - earnings(snapshot, firm, before, before),
    ),
    contracts: expectedTotal(
      moments,
      ({ snapshot, before, after }) => payoffs(snapshot, firm, after) - payoffs(snapshot, firm, before),
    ),
    periods: periods.map(({ id, hours }, period) => {
      const then = moments.filter((moment) => moment.period === period);
      const sold = overOwn(then, ({ after }, k) => Math.max(0, after.output[k]));
      const asked = overOwn(then, ({ after, snapshot }, k) => {
        const unit = snapshot.generators[k];
        return Math.max(0, after.output[k]) * (offerOf(unit, snapshot) - unit.costIntercept);
      });
      const [before, after] = [meanPrice(then, 'before'), meanPrice(then, 'after')];
      return {
        period: id,
        markup: sold > NOTHING ? asked / sold : null,
        withheld: overOwn(then, (moment, k) => moment.before.output[k] - moment.after.output[k]) / hours,
        priceRise: before === null || after === null ? null : after - before,
        gain: gainOver(then),
        limits: limitsIn(scenario, firm, played, period),
      };
    }),
    outcomes: outcomes.map(({ id }, outcome) => ({
      outcome: id,
      profit: totalOf(outcome, 'after'),
      competitiveProfit: totalOf(outcome, 'before'),
    })),
  };
}
