import { consumption, isInService, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { LineChart, type LineChartSpec } from '../charts/line-chart.tsx';
import { NO_FIRM, SERIES } from '../lib/colours.ts';
import { Panel } from '../ui/layout.tsx';
import { demandCurve, supplyCurve, type CurveBounds } from './curves.ts';
import { offersOf, type Strategic } from './outcome.ts';

function supplyAndDemand(scenario: Scenario, clearing: ClearedMarket, strategic: Strategic | null): LineChartSpec {
  const { demand, meanPrice } = consumption(clearing);
  const offerOf = offersOf(scenario, strategic);
  const level = meanPrice ?? clearing.buses[0]?.price ?? 0;
  const prices: [number, number] = [Math.min(0, 2 * level), Math.max(2 * level, 0) || 10];
  const capacity = scenario.generators
    .filter(isInService)
    .reduce((sum, { maxOutput }) => sum + (maxOutput ?? demand), 0);
  const widest = Math.max(1.3 * demand, Math.min(1.05 * capacity, 5 * demand)) || capacity || 1;
  const bounds: CurveBounds = { plenty: 2 * widest, prices };
  const costs = { label: 'Marginal costs', colour: NO_FIRM, dashed: true };
  const bidsDiffer = scenario.generators.some((generator) => offerOf(generator) !== generator.costIntercept);
  return {
    x: 'Quantity (MW)',
    y: 'Price ($/MWh)',
    xDomain: [0, widest],
    yDomain: prices,
    series: [
      ...(bidsDiffer
        ? [{ ...costs, points: supplyCurve(scenario, (generator) => generator.costIntercept, bounds) }]
        : []),
      { label: 'Offers', colour: SERIES[0], points: supplyCurve(scenario, offerOf, bounds) },
      { label: 'Demand', colour: SERIES[5], points: demandCurve(scenario, bounds) },
    ],
    marked: [{ label: 'Demand served, at the mean price paid', x: demand, y: meanPrice }],
  };
}

export function SupplyDemandPanel(props: { scenario: Scenario; clearing: ClearedMarket; strategic: Strategic | null }) {
  const { scenario, clearing, strategic } = props;
  const spec = useMemo(() => supplyAndDemand(scenario, clearing, strategic), [scenario, clearing, strategic]);
  return (
    <Panel
      padded
      title="Supply and demand"
      about="Summed over all buses. The ring is the outcome; line limits can keep it from where the curves cross."
    >
      <LineChart label="Supply and demand curves" spec={spec} />
    </Panel>
  );
}
