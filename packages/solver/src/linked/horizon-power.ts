import { horizonOf, type ClearedMarket, type MarketPower, type Scenario } from '@stackelgrid/model';
import { marketPower } from '../power/market-power.ts';
import { capacityOf, residualSupplyIndices } from '../power/structure.ts';
import { expectedTotal, type Moment } from './moments.ts';

/** Less money, and a smaller change of a flow or an index, are rounding. */
const NOTHING = 1e-6;

/** `marketPower` over a horizon. A mean says nothing of the figures that are not sums, so those come from the moments. */
export function horizonPower(
  scenario: Scenario,
  competitive: ClearedMarket,
  strategic: ClearedMarket,
  moments: readonly Moment[],
): MarketPower {
  const { hours, periods, outcomes } = horizonOf(scenario);
  const available = scenario.generators.map((generator, k) => {
    const mean = expectedTotal(moments, ({ snapshot }) => capacityOf(snapshot.generators[k])) / hours;
    return { ...generator, maxOutput: mean < Infinity ? mean : null };
  });
  const means = marketPower({ ...scenario, generators: available }, competitive, strategic);

  const lernerIndexOf = (k: number) => {
    const sales = (marginOf: (cost: number, price: number) => number) =>
      expectedTotal(moments, ({ snapshot, after }) => {
        const [{ bus, costIntercept, costSlope = 0 }, output] = [snapshot.generators[k], Math.max(0, after.output[k])];
        return output * marginOf(costIntercept + costSlope * output, after.priceAt(bus));
      });
    const revenue = sales((_, price) => price);
    return revenue > NOTHING ? sales((cost, price) => price - cost) / revenue : null;
  };
  const indices = moments.map(({ snapshot, before }) =>
    residualSupplyIndices(snapshot, { ...competitive, demands: before.demands }),
  );
  const congested = strategic.constraints.filter(({ kind, id, period, outcome }) => {
    const place =
      outcomes.findIndex((known) => known.id === outcome) * periods.length +
      periods.findIndex((known) => known.id === period);
    const [{ before, after }, line] = [moments[place], scenario.lines.findIndex((known) => known.id === id)];
    return kind === 'line' && Math.abs(after.flows[line] - before.flows[line]) > NOTHING;
  });
  return {
    ...means,
    generators: means.generators.map((generator, k) => ({ ...generator, lernerIndex: lernerIndexOf(k) })),
    firms: means.firms.map((firm) => {
      const least = indices.reduce((found, byFirm) => Math.min(found, byFirm.get(firm.id) ?? Infinity), Infinity);
      return { ...firm, residualSupplyIndex: least < Infinity ? least : null, pivotal: least < 1 - NOTHING };
    }),
    newlyCongestedLines: [...new Set(congested.map(({ id }) => id))],
  };
}
